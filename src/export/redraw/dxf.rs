//! A DXF file that is edited in place: records are changed, erased and put in, and all else keeps its bytes.

use super::groups::{Group, HANDLE, Record, SUBCLASS, Split, split};
use crate::geom::Map;
use acadrust::io::dxf::code_page::{
    LegacyEncoding, decode_legacy_escapes, encode_legacy_string, encoding_from_code_page,
};
use std::ops::{Index, IndexMut};

/// `$ACADVER` of R13, which brought subclass markers and owners, of R14, which brought the light polyline,
/// and of R2007, from which on text is UTF-8.
const R13: &[u8] = b"AC1012";
const R14: &[u8] = b"AC1014";
const R2007: &[u8] = b"AC1021";
/// Dimension styles keep their handle under this code.
const STYLE_HANDLE: i32 = 105;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RecordId(usize);

/// How the file is written, so that what is added is written alike.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub has_handles: bool,
    pub has_subclasses: bool,
    pub has_light_polylines: bool,
    has_decimal_commas: bool,
    /// `None` for UTF-8.
    code_page: Option<LegacyEncoding>,
}

impl Dialect {
    pub fn encode(self, text: &str) -> Vec<u8> {
        self.code_page.map_or_else(|| text.into(), |page| encode_legacy_string(text, page))
    }

    pub fn decode(self, bytes: &[u8]) -> String {
        let legacy = self.code_page.map(|page| page.decode_without_bom_handling(bytes).0);
        decode_legacy_escapes(&legacy.unwrap_or_else(|| String::from_utf8_lossy(bytes)))
    }

    pub fn real(self, code: i32, value: f64) -> Group<'static> {
        let text = format!("{:?}", value + 0.0);
        Group::new(code, if self.has_decimal_commas { text.replace('.', ",") } else { text })
    }
}

#[derive(Clone)]
pub struct Dxf<'a> {
    pub dialect: Dialect,
    preamble: &'a [u8],
    trailer: &'a [u8],
    line_end: &'a [u8],
    /// Those that were read, an empty one for the end of the file, and then the new ones.
    records: Vec<Record<'a>>,
    end: RecordId,
    /// The new records that go before each.
    inserted: Map<RecordId, Vec<RecordId>>,
    next_handle: u64,
}

impl<'a> Dxf<'a> {
    /// `None` if the text is no DXF drawing.
    pub fn open(text: &'a [u8]) -> Option<Self> {
        let Split { preamble, mut records, trailer, line_end } = split(text)?;
        let groups = || records.iter().flat_map(|record| &record.groups);
        let handles = groups().filter(|group| [HANDLE, STYLE_HANDLE].contains(&group.code));
        let last_handle = handles.filter_map(Group::as_handle).filter(|handle| *handle < u64::MAX / 2).max();
        let version = variable(&records, "$ACADVER").map(|group| &*group.value);
        // Editors save UTF-8 without changing the header.
        let is_unicode = version >= Some(R2007) || !text.is_ascii() && str::from_utf8(text).is_ok();
        let code_page = variable(&records, "$DWGCODEPAGE").map(|group| String::from_utf8_lossy(&group.value));
        let has_mark = |mark| groups().any(|group| (10..60).contains(&group.code) && group.value.contains(&mark));
        let dialect = Dialect {
            has_handles: last_handle.is_some(),
            has_subclasses: version >= Some(R13) || groups().any(|group| group.code == SUBCLASS),
            has_light_polylines: version >= Some(R14),
            has_decimal_commas: has_mark(b',') && !has_mark(b'.'),
            code_page: encoding_from_code_page(code_page.as_deref().unwrap_or("ANSI_1252")).filter(|_| !is_unicode),
        };
        let (end, next_handle) = (RecordId(records.len()), last_handle.unwrap_or(0) + 1);
        records.push(Record::default());
        let dxf = Self { dialect, preamble, trailer, line_end, records, end, inserted: Map::default(), next_handle };
        dxf.section("ENTITIES").is_some().then_some(dxf)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = self.preamble.to_vec();
        for id in self.in_order() {
            self[id].groups.iter().for_each(|group| group.write(self.line_end, &mut bytes));
        }
        bytes.extend(self.trailer);
        bytes
    }

    pub fn in_order(&self) -> Vec<RecordId> {
        let mut order = Vec::with_capacity(self.records.len());
        (0..=self.end.0).for_each(|read| self.list(RecordId(read), &mut order));
        order
    }

    fn list(&self, id: RecordId, order: &mut Vec<RecordId>) {
        self.inserted.get(&id).into_iter().flatten().for_each(|new| self.list(*new, order));
        order.push(id);
    }

    /// What lies between the `opening` record of this name and the first of the `closing` kinds.
    pub fn run(&self, opening: &str, name: &[u8], closing: &[&str]) -> Option<Run> {
        let order = self.in_order();
        let start = order.iter().position(|id| self[*id].is(opening) && self[*id].is_named(name))?;
        let rest = &order[start + 1..];
        let length = rest.iter().position(|id| *id == self.end || closing.iter().any(|kind| self[*id].is(kind)))?;
        Some(Run { start: order[start], members: rest[..length].to_vec(), end: rest[length] })
    }

    pub fn section(&self, name: &str) -> Option<Run> {
        self.run("SECTION", name.as_bytes(), &["ENDSEC", "SECTION"])
    }

    pub fn entities(&self) -> Run {
        self.section("ENTITIES").expect("a file without entities is not opened")
    }

    pub fn block(&self, name: &[u8]) -> Option<Run> {
        self.run("BLOCK", name, &["ENDBLK", "BLOCK", "ENDSEC"])
    }

    /// The records of these sections.
    pub fn members(&self, sections: &[&str]) -> Vec<RecordId> {
        sections.iter().filter_map(|name| self.section(name)).flat_map(|run| run.members).collect()
    }

    pub fn variable(&self, name: &str) -> Option<&Group<'a>> {
        variable(&self.records, name)
    }

    pub fn insert_before(&mut self, next: RecordId, record: Record<'a>) -> RecordId {
        let id = RecordId(self.records.len());
        self.records.push(record);
        self.inserted.entry(next).or_default().push(id);
        id
    }

    /// The entity, and the vertices or attributes that follow it.
    pub fn with_parts(&self, entity: RecordId) -> Vec<RecordId> {
        let is_part = |id: &RecordId| ["VERTEX", "ATTRIB", "SEQEND"].iter().any(|kind| self[*id].is(kind));
        let followers = (entity.0 + 1..self.records.len()).map(RecordId);
        [entity].into_iter().chain(followers.take_while(is_part)).collect()
    }

    /// A handle that no record has. The header is told that it is taken.
    pub fn new_handle(&mut self) -> u64 {
        let handle = self.next_handle;
        self.next_handle += 1;
        if let Some(position) = variable_position(&self.records, "$HANDSEED") {
            self.records[0].groups[position] = Group::link(HANDLE, self.next_handle);
        }
        handle
    }

    /// The group for a new record's handle, if this file has handles.
    pub fn handle_group(&mut self) -> Option<Group<'a>> {
        self.dialect.has_handles.then(|| Group::link(HANDLE, self.new_handle()))
    }

    /// The groups that name these subclasses, if this file has any.
    pub fn subclasses(&self, names: &[&str]) -> Vec<Group<'a>> {
        names.iter().filter(|_| self.dialect.has_subclasses).map(|name| Group::new(SUBCLASS, *name)).collect()
    }
}

/// A section, a table or a block.
pub struct Run {
    pub start: RecordId,
    pub members: Vec<RecordId>,
    pub end: RecordId,
}

fn variable<'r, 'a>(records: &'r [Record<'a>], name: &str) -> Option<&'r Group<'a>> {
    Some(&records[0].groups[variable_position(records, name)?])
}

/// The header is the first section, and all its variables are in the record that opens it.
fn variable_position(records: &[Record], name: &str) -> Option<usize> {
    let names = |pair: &[Group]| pair[0].code == 9 && pair[0].value.eq_ignore_ascii_case(name.as_bytes());
    Some(records.first()?.groups.windows(2).position(names)? + 1)
}

impl<'a> Index<RecordId> for Dxf<'a> {
    type Output = Record<'a>;

    fn index(&self, id: RecordId) -> &Record<'a> {
        &self.records[id.0]
    }
}

impl IndexMut<RecordId> for Dxf<'_> {
    fn index_mut(&mut self, id: RecordId) -> &mut Self::Output {
        &mut self.records[id.0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_untidy_file_keeps_every_byte_and_new_groups_take_its_ways() {
        let head = b"\xEF\xBB\xBFsaved by us\r\n 0\r\nsection\r\n2\r\nENTITIES\n\n0\rTEXT\r\r\n10\n1,5\n1\n \xC0\nb\n";
        let tail = b"0\nENDSEC\n0\nEOF\x1A";
        let text = [&head[..], tail].concat();
        let mut dxf = Dxf::open(&text).unwrap();
        assert_eq!(dxf.to_bytes(), text);
        let point = Record::new("POINT", [dxf.dialect.real(10, 2.5)]);
        dxf.insert_before(dxf.section("ENTITIES").unwrap().end, point);
        assert_eq!(dxf.to_bytes(), [&head[..], b"  0\r\nPOINT\r\n 10\r\n2,5\r\n", tail].concat());
    }
}
