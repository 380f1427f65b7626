//! The signs and words of hole callouts, in English, German, Chinese, Russian and Japanese.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    /// Stands before its figure.
    DiameterSign,
    /// Stands before or after its figure.
    Diameter,
    Drill,
    Through,
    DepthSign,
    Deep,
    /// A spotface is one too.
    Counterbore,
    Countersink,
    Point,
    FlatBottom,
    Holes,
    Places,
    /// The callout holds for every hole like the one that it points at.
    Typical,
    EquallySpaced,
    PitchCircle,
    NearSide,
    FarSide,
    BothSides,
    /// The thread is on a shank.
    Outside,
    /// The thread that follows is that of a screw, which the hole clears.
    ToSuit,
    /// The same of the thread before it.
    Screw,
    Times,
    /// Belongs in a callout, but changes no shape.
    Filler,
}

/// In lower case and parted by `|`. A space stands for any spaces, points, hyphens and apostrophes, or
/// none. A `*` at the end stands for the rest of the word.
#[rustfmt::skip]
const SPELLINGS: [(Word, &str); 23] = [
    (Word::DiameterSign, "ø|⌀|∅|φ"),
    (Word::Diameter, "dia|diam*|durchmesser|диам*|直径"),
    (Word::Drill, "drill*|tap drill|ream*|kernloch*|kernbohrung|gebohrt|gerieben|сверл*|钻孔|钻|铰|底孔|キリ|きり|リーマ|ドリル|下穴"),
    (Word::Through, "thru|thru all|through|through all|thro|durch|durch alles|durchg*|скв*|насквозь|на проход|通孔|通|贯穿|完全贯穿|贯通|貫穿|完全貫穿|貫通|全貫通|通し|トオシ"),
    (Word::DepthSign, "↧|▽|▼|↓"),
    (Word::Deep, "deep|depth|dp|tief|tiefe|tf|гл|глуб*|на глубину|深|深度|深さ|深サ|フカサ"),
    (Word::Counterbore, "⌴|c bore|c/bore|cb|counter bor*|spot fac*|s face|sf|flachsenk*|zylindersenk*|plansenk*|цеков*|沉孔|柱形沉孔|沉头孔|锪平|锪孔|ザグリ|深ザグリ|座ぐり|深座ぐり|座グリ|深座グリ|ざぐり|深ざぐり"),
    (Word::Countersink, "⌵|∨|csk|c sink|c/sink|c sunk|counter sink*|counter sunk|senkung|kegelsenk*|gesenkt|зенк*|埋头孔|锥形沉孔|锥孔|皿ザグリ|皿座ぐり|皿ざぐり|皿モミ|皿もみ|サラ"),
    (Word::Point, "point|drill point|tip|spitze*|bohrerspitze|钻尖|顶角|先端角"),
    (Word::FlatBottom, "flat bottom*|flachgrund|плоское дно|平底"),
    (Word::Holes, "hole|holes|bohrung*|loch|löcher|отв|отверст*|孔|个孔|穴"),
    (Word::Places, "places|plcs|pl|plc|off|mal|stück|мест*|шт|处|个|箇所|ヶ所|か所|個"),
    (Word::Typical, "typ|typical|all|alle|все|所有|全部|全て"),
    (Word::EquallySpaced, "eqs|eq sp*|equi sp*|equal sp*|equally sp*|evenly sp*|gleichmäßig*|gleichmässig*|равномерн*|均布|均匀分布|等配|等分|等間隔"),
    (Word::PitchCircle, "p c d|b c|b c d|b h c|bolt circle|pitch circle|lk|tk|lochkreis*|teilkreis*|окружност*|分度圆|分布圆|ピッチ円"),
    (Word::NearSide, "near side|this side|ns|vorderseite|正面|近端|表面|表側"),
    (Word::FarSide, "far side|fs|other side|opposite side|back side|from back|from behind|rückseit*|gegenseite|von hinten|с обратной стороны|反面|背面|远端|裏側|裏面|裏"),
    (Word::BothSides, "both sides|both ends|both faces|each side|each end|each face|beidseitig|с двух сторон|с обеих сторон|两面|两侧|双面|两端|両側|両面"),
    (Word::Outside, "external|ext|male|außengewinde|aussengewinde|наружн*|外螺纹|おねじ"),
    (Word::ToSuit, "to suit|for|für|под|用于"),
    (Word::Screw, "screw*|bolt|bolts|shcs|fhcs|clearance|dowel*|schraube*|винт*|болт*|螺钉|螺栓|ボルト"),
    (Word::Times, "x|×|х|*"),
    (Word::Filler, "tap|tapped|thread*|thd|full|internal|on|a|at|and|to|with|from|min|max|ref|lh|rh|blind|pin|pins|bore|gewinde*|innengewinde|auf|mit|und|verteilt|sackloch|резьб*|на|по|и|глух*|螺纹|螺孔|螺纹孔|攻丝|攻牙|盲孔|タップ|ねじ|ネジ|めねじ|有効|より"),
];

/// The longest word that `text` starts with, and how many bytes it takes.
pub fn word_at(text: &str) -> Option<(Word, usize)> {
    let spellings = SPELLINGS.iter().flat_map(|(word, all)| all.split('|').map(move |spelling| (*word, spelling)));
    spellings.filter_map(|(word, spelling)| Some((word, spelt(text, spelling)?))).max_by_key(|(_, length)| *length)
}

/// Whether the letter is of a script that parts its words with spaces. The diameter signs are not.
pub fn is_spaced_letter(letter: char) -> bool {
    (letter.is_lowercase() || letter.is_uppercase()) && !"ØøΦφ".contains(letter)
}

fn spelt(text: &str, spelling: &str) -> Option<usize> {
    let stem = spelling.strip_suffix('*').filter(|stem| !stem.is_empty());
    let mut rest = text;
    for wanted in stem.unwrap_or(spelling).chars() {
        rest = match wanted {
            ' ' => rest.trim_start_matches([' ', '.', '-', '\'', '’']),
            _ => rest.strip_prefix(|letter: char| letter.to_lowercase().eq([wanted]))?,
        };
    }
    if stem.is_some() {
        rest = rest.trim_start_matches(is_spaced_letter);
    }
    // The x of `4xM6` runs on into the thread's letter.
    let counts_a_thread = matches!(spelling, "x" | "х") && rest.starts_with(['M', 'М', 'G']);
    let runs_on = spelling.ends_with(is_spaced_letter) && rest.starts_with(is_spaced_letter) && !counts_a_thread;
    (!runs_on).then_some(text.len() - rest.len())
}
