//! The labels of a title block's cells, in English, German, Chinese, Russian and Japanese.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Number,
    Name,
    Material,
    Revision,
    /// Any other cell.
    Other,
}

/// Parted by `|`, and spelt as [`letters`] gives them. A bare `NAME` is the drafter's.
#[rustfmt::skip]
const LABELS: [(Field, &str); 5] = [
    (Field::Number, "dwgno|dwgnumber|dwgnum|drgno|drawingno|drawingnumber|partno|partnumber|pn|documentno|documentnumber|docno|identificationnumber|zeichnungsnr|zeichnungsnummer|sachnummer|sachnr|teilenummer|teilenr|dokumentnummer|图号|图样代号|图纸编号|零件号|零件图号|圖號|обозначение|номерчертежа|図番|図面番号|品番|部品番号"),
    (Field::Name, "title|drawingtitle|dwgtitle|partname|description|benennung|bezeichnung|titel|名称|图名|图样名称|零件名称|名稱|наименование|название|品名|図名|部品名|部品名称|図面名称"),
    (Field::Material, "material|materials|matl|werkstoff|材料|材质|材料标记|материал|材質"),
    (Field::Revision, "rev|revision|revno|issue|index|änderungsindex|version|版本|版次|版本号|ревизия|версия|改訂|版数|改訂番号"),
    (Field::Other, "name|no|date|scale|size|sheet|of|weight|mass|finish|drawn|drawnby|checked|checkedby|approved|signature|qty|quantity|unit|units|tolerance|tolerances|format|zone|datum|maßstab|blatt|gewicht|masse|gezeichnet|geprüft|比例|数量|件数|重量|质量|日期|设计|制图|审核|校对|单位|页码|签字|标记|масса|масштаб|лист|листов|лит|дата|尺度|日付|設計|製図|検図|承認|個数"),
];

/// The text in lower case, with nothing but its letters and digits.
pub fn letters(text: &str) -> String {
    text.replace(['#', '№'], "no")
        .chars()
        .filter(|letter| letter.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// The field that a text is the label of. A label may be given in two languages.
pub fn of_label(text: &str) -> Option<Field> {
    /// No label is longer, in two languages of three bytes a letter.
    const LONGEST: usize = 80;
    let known =
        |label: String| LABELS.iter().find(|(_, all)| all.split('|').any(|own| own == label)).map(|(field, _)| *field);
    let readings = std::iter::once(text).chain(text.split(['/', '(', '（']));
    readings.filter(|_| text.len() <= LONGEST).map(letters).find_map(known)
}

/// The field of an attribute. Some programs put a prefix of their own before a tag, and a width after it.
pub fn of_tag(tag: &str) -> Option<Field> {
    let tag = tag.split('{').next().unwrap_or(tag).trim_start_matches("GEN-TITLE-");
    match letters(tag).trim_end_matches('1') {
        "nr" | "number" => Some(Field::Number),
        "des" => Some(Field::Name),
        "mat" => Some(Field::Material),
        tag => of_label(tag),
    }
}

/// The field and the value of a text such as `MATERIAL: BRASS` or `REV B`.
pub fn with_value(text: &str) -> Option<(Field, &str)> {
    /// A revision is a letter or a number or two.
    const LONGEST_REVISION: usize = 3;
    let short =
        || text.split_once(' ').filter(|(label, rest)| letters(label) == "rev" && rest.len() <= LONGEST_REVISION);
    let (label, rest) = text.split_once([':', '：']).or_else(short)?;
    Some((of_label(label)?, rest)).filter(|_| !rest.trim().is_empty() && of_label(text).is_none())
}
