//! Text DXF as groups that remember their bytes, so that what is not changed is written as it was read.

use std::borrow::Cow;

/// In the order in which they are tried. CR CR LF is what a second conversion leaves.
const LINE_ENDS: [&[u8]; 4] = [b"\n", b"\r\n", b"\r\r\n", b"\r"];

pub const KIND: i32 = 0;
pub const NAME: i32 = 2;
pub const HANDLE: i32 = 5;
pub const LINETYPE: i32 = 6;
pub const LAYER: i32 = 8;
pub const IN_PAPER_SPACE: i32 = 67;
pub const FLAGS: i32 = 70;
pub const SUBCLASS: i32 = 100;
/// Opens and closes a list of reactors, or the link to an extension dictionary.
pub const BRACE: i32 = 102;
pub const OWNER: i32 = 330;
pub const MEMBER: i32 = 340;
/// Extended data has the codes from here on.
pub const EXTENDED: i32 = 1000;

#[derive(Clone)]
pub struct Group<'a> {
    pub code: i32,
    /// In the file's encoding, without blanks around it.
    pub value: Cow<'a, [u8]>,
    /// Both of its lines, and any that follow and are no group. Empty for a new group.
    raw: &'a [u8],
}

impl Group<'_> {
    pub fn new(code: i32, value: impl Into<Vec<u8>>) -> Self {
        Self { code, value: value.into().into(), raw: &[] }
    }

    pub fn whole(code: i32, value: i64) -> Self {
        Self::new(code, value.to_string())
    }

    pub fn link(code: i32, handle: u64) -> Self {
        Self::new(code, format!("{handle:X}"))
    }

    pub fn as_handle(&self) -> Option<u64> {
        u64::from_str_radix(str::from_utf8(&self.value).ok()?, 16).ok().filter(|handle| *handle != 0)
    }

    pub fn as_number(&self) -> Option<f64> {
        str::from_utf8(&self.value).ok()?.replacen(',', ".", 1).replacen(['D', 'd'], "e", 1).parse().ok()
    }

    pub fn write(&self, line_end: &[u8], to: &mut Vec<u8>) {
        if self.raw.is_empty() {
            to.extend([format!("{:>3}", self.code).as_bytes(), line_end, &self.value, line_end].concat());
        } else {
            to.extend(self.raw);
        }
    }
}

/// An entity, a table entry or an object, or the mark that starts or ends a run of them. The first group gives
/// its kind. It has no groups once it is erased.
#[derive(Clone, Default)]
pub struct Record<'a> {
    pub groups: Vec<Group<'a>>,
}

impl<'a> Record<'a> {
    pub fn new(kind: &str, groups: impl IntoIterator<Item = Group<'a>>) -> Self {
        Self { groups: [Group::new(KIND, kind)].into_iter().chain(groups).collect() }
    }

    pub fn is(&self, kind: &str) -> bool {
        self.groups.first().is_some_and(|first| first.value.eq_ignore_ascii_case(kind.as_bytes()))
    }

    pub fn is_named(&self, name: &[u8]) -> bool {
        self.text(NAME).eq_ignore_ascii_case(name)
    }

    /// Its groups but for those in braces, which tie it to other records.
    pub fn own_groups(&self) -> impl Iterator<Item = &Group<'a>> {
        let mut is_in_braces = false;
        self.groups.iter().filter(move |group| {
            if group.code == BRACE {
                is_in_braces = group.value.starts_with(b"{");
            }
            group.code != BRACE && !is_in_braces
        })
    }

    pub fn get(&self, code: i32) -> Option<&Group<'a>> {
        self.own_groups().find(|group| group.code == code)
    }

    /// Empty if the group is absent.
    pub fn text(&self, code: i32) -> &[u8] {
        self.get(code).map_or(&[], |group| &group.value)
    }

    /// Zero if the group is absent, as is the default of most.
    pub fn number(&self, code: i32) -> f64 {
        self.get(code).and_then(Group::as_number).unwrap_or(0.0)
    }

    pub fn handle(&self) -> Option<u64> {
        self.get(HANDLE)?.as_handle()
    }

    /// Replaces the first group with that code, if there is one.
    pub fn replace(&mut self, new: Group<'a>) {
        if let Some(old) = self.groups.iter_mut().find(|old| old.code == new.code) {
            *old = new;
        }
    }

    /// A copy that nothing else in the file knows of. It still needs a handle of its own.
    pub fn detached(&self) -> Self {
        Self { groups: self.own_groups().cloned().collect() }
    }
}

/// A file's records, and the bytes around them.
pub struct Split<'a> {
    pub preamble: &'a [u8],
    pub records: Vec<Record<'a>>,
    /// From the end marker on.
    pub trailer: &'a [u8],
    pub line_end: &'a [u8],
}

/// `None` if the text has no section.
pub fn split(text: &[u8]) -> Option<Split<'_>> {
    let mut rest = text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text);
    while !group_at(rest).is_some_and(|group| group.code == KIND && group.value.eq_ignore_ascii_case(b"SECTION")) {
        rest = line(rest)?.rest;
    }
    let (preamble, line_end) = (&text[..text.len() - rest.len()], line(rest)?.end);
    let mut records: Vec<Record> = Vec::new();
    while let Some(group) = group_at(rest) {
        if group.code == KIND {
            if group.value.get(..3).is_some_and(|kind| kind.eq_ignore_ascii_case(b"EOF")) {
                break;
            }
            records.push(Record::default());
        }
        rest = &rest[group.raw.len()..];
        records.last_mut()?.groups.push(group);
    }
    Some(Split { preamble, records, trailer: rest, line_end })
}

fn group_at(text: &[u8]) -> Option<Group<'_>> {
    let first = line(text)?;
    let code = code_of(first.content)?;
    let Line { content, mut rest, .. } = line(first.rest)?;
    // Blank lines, and the lines of a note that was written with its line breaks.
    while let Some(next) = line(rest).filter(|next| code_of(next.content).is_none()) {
        rest = next.rest;
    }
    Some(Group { code, value: content.trim_ascii().into(), raw: &text[..text.len() - rest.len()] })
}

fn code_of(line: &[u8]) -> Option<i32> {
    str::from_utf8(line.trim_ascii()).ok()?.parse().ok().filter(|code| (-5..=1071).contains(code))
}

struct Line<'a> {
    content: &'a [u8],
    end: &'a [u8],
    rest: &'a [u8],
}

fn line(text: &[u8]) -> Option<Line<'_>> {
    let (content, rest) = text.split_at(text.iter().position(|byte| b"\n\r".contains(byte)).unwrap_or(text.len()));
    let (end, rest) = rest.split_at(LINE_ENDS.iter().find(|end| rest.starts_with(end)).map_or(0, |end| end.len()));
    (!text.is_empty()).then_some(Line { content, end, rest })
}
