//! Tidy DXF as a list of records.

/// One record of tidy DXF: its type and the groups that follow.
pub struct Record<'a> {
    pub section: &'a str,
    pub name: &'a str,
    groups: &'a str,
}

impl<'a> Record<'a> {
    pub fn groups(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        let mut lines = self.groups.split_terminator('\n');
        std::iter::from_fn(move || lines.next().zip(lines.next()))
    }

    pub fn value(&self, wanted: &str) -> Option<&'a str> {
        self.groups().find_map(|(code, value)| (code == wanted).then_some(value))
    }

    pub fn handle(&self) -> Option<u64> {
        self.value(if self.name == "DIMSTYLE" { "105" } else { "5" }).and_then(handle)
    }
}

/// Handles this high leave no room for new ones, and no CAD system reaches them.
const HIGHEST: u64 = 1 << 62;

pub fn handle(value: &str) -> Option<u64> {
    u64::from_str_radix(value, 16).ok().filter(|handle| (1..HIGHEST).contains(handle))
}

pub fn records(text: &str) -> Vec<Record<'_>> {
    let mut records: Vec<Record> = Vec::new();
    let mut lines = text.split_terminator('\n');
    let (mut start, mut at, mut section) = (0, 0, "");
    while let Some((code, value)) = lines.next().zip(lines.next()) {
        at = text.len().min(at + code.len() + value.len() + 2);
        match records.last_mut() {
            Some(record) if code != "0" => {
                record.groups = &text[start..at];
                if record.name == "SECTION" && code == "2" && section.is_empty() {
                    section = value;
                }
            }
            _ => {
                section = if value == "SECTION" { "" } else { section };
                records.push(Record { section, name: value, groups: "" });
                start = at;
            }
        }
    }
    records
}
