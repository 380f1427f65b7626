//! The text of a STEP file (ISO 10303-21), as numbered entities.

use super::ImportError;
use std::collections::BTreeMap;

/// Real files nest their lists three or four deep.
const MAX_DEPTH: usize = 32;

#[derive(Debug, PartialEq)]
pub enum Value {
    Reference(u64),
    Number(f64),
    /// An enumeration or a Boolean, without its dots.
    Word(String),
    List(Vec<Value>),
    /// Text, or an attribute that is unset or derived.
    Other,
}

/// A simple entity has one record; a complex one has a record for each of its types.
pub type Entity = Vec<Record>;

#[derive(Debug, PartialEq)]
pub struct Record {
    pub kind: String,
    pub values: Vec<Value>,
}

pub fn entities(bytes: &[u8]) -> Result<BTreeMap<u64, Entity>, ImportError> {
    let mut cursor = Cursor { bytes: bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes), at: 0 };
    if cursor.word() != "ISO-10303-21" {
        return Err(ImportError::NotStep);
    }
    let mut entities = BTreeMap::new();
    match cursor.statements(&mut entities) {
        Some(()) => Ok(entities),
        None if cursor.peek().is_none() => Err(ImportError::Truncated),
        None => Err(ImportError::Syntax { line: cursor.bytes[..cursor.at].split(|&b| b == b'\n').count() }),
    }
}

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    fn statements(&mut self, entities: &mut BTreeMap<u64, Entity>) -> Option<()> {
        while self.take(b';') {
            if self.take(b'#') {
                let id = self.word().parse().ok()?;
                self.take(b'=').then_some(())?;
                entities.insert(id, self.entity()?);
            } else if self.word() == "END-ISO-10303-21" {
                return Some(());
            } else if self.peek() == Some(b'(') {
                self.list(0)?;
            }
        }
        None
    }

    fn entity(&mut self) -> Option<Entity> {
        let (complex, mut records) = (self.take(b'('), Vec::new());
        while records.is_empty() || (complex && !self.take(b')')) {
            records.push(Record { kind: self.word(), values: self.list(0)? });
        }
        Some(records)
    }

    fn list(&mut self, depth: usize) -> Option<Vec<Value>> {
        (depth < MAX_DEPTH && self.take(b'(')).then_some(())?;
        let mut values = Vec::new();
        while !self.take(b')') {
            (values.is_empty() || self.take(b',')).then_some(())?;
            values.push(self.value(depth + 1)?);
        }
        Some(values)
    }

    fn value(&mut self, depth: usize) -> Option<Value> {
        Some(match self.peek()? {
            b'(' => Value::List(self.list(depth)?),
            quote @ (b'\'' | b'"') => {
                // A doubled quote reads as two texts in a row.
                while self.take(quote) {
                    self.skip_past(&[quote]);
                }
                Value::Other
            }
            _ if self.take(b'$') || self.take(b'*') => Value::Other,
            _ if self.take(b'#') => Value::Reference(self.word().parse().ok()?),
            b'.' => Value::Word(self.word().trim_matches('.').to_owned()),
            b'0'..=b'9' | b'+' | b'-' => Value::Number(self.word().parse().ok().filter(|x: &f64| x.is_finite())?),
            _ => {
                // A typed value, such as LENGTH_MEASURE(25.4).
                self.word();
                self.list(depth)?.pop().unwrap_or(Value::Other)
            }
        })
    }

    /// Some writers break their lines anywhere, even within a number.
    fn word(&mut self) -> String {
        self.peek();
        let rest = &self.bytes[self.at..];
        let length = rest.iter().take_while(|b| b.is_ascii_alphanumeric() || b"_-+.!\r\n".contains(b)).count();
        self.at += length;
        rest[..length].iter().filter(|b| !b.is_ascii_whitespace()).map(|b| char::from(b.to_ascii_uppercase())).collect()
    }

    fn take(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// The next byte that is neither space nor comment.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match self.bytes[self.at..] {
                [b'/', b'*', ..] => self.skip_past(b"*/"),
                [byte, ..] if byte.is_ascii_whitespace() => self.at += 1,
                ref rest => return rest.first().copied(),
            }
        }
    }

    fn skip_past(&mut self, end: &[u8]) {
        let found = self.bytes[self.at..].windows(end.len()).position(|window| window == end);
        self.at = found.map_or(self.bytes.len(), |offset| self.at + offset + end.len());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_and_comments_hide_their_punctuation() {
        let text =
            "ISO-10303-21; DATA; /* #9=X(); */ #1 = (A('it''s );', 1.E\n-1) B(M(2.), .T., (#2))); END-ISO-10303-21;";
        let entities = entities(text.as_bytes()).unwrap();
        assert_eq!(entities.len(), 1);
        assert_eq!(entities[&1][0].values, [Value::Other, Value::Number(0.1)]);
        let expected = [Value::Number(2.0), Value::Word("T".into()), Value::List(vec![Value::Reference(2)])];
        assert_eq!(entities[&1][1].values, expected);
    }

    #[test]
    fn each_kind_of_damage_is_named() {
        assert_eq!(entities(b"solid cube"), Err(ImportError::NotStep));
        assert_eq!(entities(b"ISO-10303-21; DATA; #1 = A(1,"), Err(ImportError::Truncated));
        assert_eq!(entities(b"ISO-10303-21;\nDATA;\n#1 = A(1 2);"), Err(ImportError::Syntax { line: 3 }));
    }
}
