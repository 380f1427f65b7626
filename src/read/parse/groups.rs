//! Rewrites text DXF in the one form that the parser reads without loss. Left alone, it would take
//! a number that it cannot read for zero.

use super::lines::lines;
use crate::read::error::ReadError;
use acadrust::io::dxf::GroupCodeValueType as Type;
use std::borrow::Cow;

/// The most entities, table entries and objects in a file. Each takes the parser over a kilobyte.
const MOST_RECORDS: usize = 1_000_000;
/// The first section must start within this many lines. What comes before it is passed over.
const PREAMBLE_LINES: usize = 1000;
/// So much of a faulty line is quoted.
const QUOTED_CHARACTERS: usize = 40;

/// Tidy DXF in UTF-8.
#[derive(Default)]
pub struct Groups {
    pub text: String,
    /// The code page that the header named, before it was changed to UTF-8.
    pub code_page: Option<String>,
    /// How many records the ENTITIES section has, if there is one.
    pub entities: Option<usize>,
}

/// `None` if the text has no DXF section.
pub fn tidy(text: &str) -> Option<Result<Groups, ReadError>> {
    let pairs = lines(text).zip(lines(text).skip(1));
    let is_start =
        |(code, name): (&str, &str)| group_code(code) == Some(0) && name.trim().eq_ignore_ascii_case("SECTION");
    let start = pairs.take(PREAMBLE_LINES).position(is_start)?;
    let groups = Groups { text: String::with_capacity(text.len()), ..Groups::default() };
    Some(Tidier { groups, ..Tidier::default() }.run((1..).zip(lines(text)).skip(start)))
}

#[derive(Default)]
struct Tidier<'a> {
    groups: Groups,
    /// The name of the section that is open.
    section: Option<String>,
    last: (i32, &'a str),
    record: Cow<'a, str>,
    records: usize,
    /// How many more groups the record must have, by the count on which line.
    promised: (i64, usize),
    /// Whether the drawing has a number with a decimal point.
    has_points: bool,
    /// The first number such as `1,250`, with its line. Beside decimal points, its comma may mark thousands.
    doubtful: Option<(usize, &'a str)>,
}

impl<'a> Tidier<'a> {
    fn run(mut self, mut lines: impl Iterator<Item = (usize, &'a str)>) -> Result<Groups, ReadError> {
        let mut reached = 0;
        while let Some((number, line)) = lines.next() {
            reached = number;
            let Some(code) = group_code(line) else {
                match self.last.0 {
                    _ if line.trim().is_empty() => continue,
                    _ if self.section.is_none() && self.groups.entities.is_some() => break,
                    // Some programs write the line breaks of a note as they are.
                    1 | 3 if !line.contains(char::is_control) => self.continue_text(line),
                    _ if lines.next().is_none() => break,
                    _ => return Err(faulty(number, line, "a group code")),
                }
                continue;
            };
            let Some((number, value)) = lines.next() else { break };
            if code == 0 && value.trim().get(..3).is_some_and(|name| name.eq_ignore_ascii_case("EOF")) {
                self.close_section();
                break;
            }
            match self.group(code, value, number) {
                Err(ReadError::Unreadable(_)) if lines.next().is_none() => break,
                outcome => outcome?,
            }
        }
        self.finish(reached)
    }

    fn finish(mut self, line: usize) -> Result<Groups, ReadError> {
        match (&self.section, self.doubtful) {
            (Some(name), _) if name.is_empty() => Err(ReadError::Truncated(format!("it ends at line {line}"))),
            (Some(name), _) => Err(ReadError::Truncated(format!("it ends at line {line}, within its {name} section"))),
            _ if self.groups.entities.is_none() => Err(ReadError::Truncated("it has no ENTITIES section".to_owned())),
            (_, Some((line, value))) if self.has_points => Err(ReadError::Unreadable(format!(
                "line {line} has {value:?} among numbers with decimal points, so its comma may mark decimals or \
                 thousands; write it with a point and no comma"
            ))),
            _ => {
                self.push(0, "EOF");
                Ok(self.groups)
            }
        }
    }

    fn group(&mut self, code: i32, raw: &'a str, line: usize) -> Result<(), ReadError> {
        let value: Cow<str> = match (code, Type::from_raw_code(code)) {
            (999, _) => return Ok(()),
            (0, _) => self.start_record(raw.trim())?,
            (2, _) if self.section.as_deref() == Some("") => self.open_section(raw.trim()).into(),
            (3, _) if self.last == (9, "$DWGCODEPAGE") => {
                self.groups.code_page = Some(raw.trim().to_owned());
                "UTF-8".into()
            }
            // Blanks matter where a long note is split into pieces.
            (1 | 3, _) if self.is_drawing() => raw.into(),
            (_, Type::Double) => self.real(code, raw.trim(), line)?,
            (_, Type::Int16 | Type::Int32 | Type::Int64 | Type::Byte | Type::Bool) => {
                self.whole(code, raw.trim(), line)?
            }
            _ => raw.trim().into(),
        };
        self.promised.0 = self.promised.0.saturating_sub(1);
        if is_count(&self.record, code) {
            let count = value.parse().ok().filter(|count| *count >= 0).ok_or_else(|| faulty(line, raw, "a count"))?;
            self.promised = self.promised.max((count, line));
        }
        // R2000 lists the layers frozen in a viewport under another code than later versions do.
        self.push(if code == 341 && self.record == "VIEWPORT" { 331 } else { code }, &value);
        self.last = (code, raw.trim());
        Ok(())
    }

    fn start_record(&mut self, name: &'a str) -> Result<Cow<'a, str>, ReadError> {
        if let (1.., line) = self.promised {
            return Err(ReadError::Unreadable(format!("line {line} counts more parts than its {} has", self.record)));
        }
        self.records += 1;
        if self.records > MOST_RECORDS {
            return Err(ReadError::TooLarge(format!("its file has more than {MOST_RECORDS} entities and objects")));
        }
        let is_lower_case = !name.bytes().any(|letter| letter.is_ascii_uppercase());
        let name: Cow<str> = if is_lower_case { name.to_ascii_uppercase().into() } else { name.into() };
        match (&*name, &mut self.groups.entities) {
            ("SECTION", _) => {
                self.close_section();
                self.section = Some(String::new());
            }
            ("ENDSEC", _) => self.section = None,
            (_, Some(count)) if self.section.as_deref() == Some("ENTITIES") => *count += 1,
            _ => {}
        }
        self.record.clone_from(&name);
        Ok(name)
    }

    fn open_section(&mut self, name: &str) -> String {
        let name = name.to_ascii_uppercase();
        if name == "ENTITIES" {
            self.groups.entities.get_or_insert(0);
        }
        self.section.insert(name).clone()
    }

    fn close_section(&mut self) {
        if self.section.take().is_some() {
            self.push(0, "ENDSEC");
        }
    }

    fn is_drawing(&self) -> bool {
        matches!(self.section.as_deref(), Some("ENTITIES" | "BLOCKS"))
    }

    /// Whether a wrong value here could change the part. Codes from 1000 on hold other programs' data.
    fn matters(&self, code: i32) -> bool {
        self.is_drawing() && code < 1000
    }

    fn real(&mut self, code: i32, value: &'a str, line: usize) -> Result<Cow<'a, str>, ReadError> {
        if value.parse::<f64>().is_ok() {
            self.has_points = self.has_points || (self.matters(code) && value.contains('.'));
            return Ok(value.into());
        }
        match number(value) {
            Some(number) => {
                if self.matters(code) && may_mark_thousands(value) {
                    self.doubtful.get_or_insert((line, value));
                }
                Ok(format!("{number:?}").into())
            }
            None if self.matters(code) => Err(faulty(line, value, "a number")),
            None => Ok("0".into()),
        }
    }

    fn whole(&self, code: i32, value: &'a str, line: usize) -> Result<Cow<'a, str>, ReadError> {
        if value.parse::<i64>().is_ok() {
            return Ok(value.into());
        }
        match number(value).filter(|number| number.fract() == 0.0) {
            Some(number) => Ok(number.to_string().into()),
            None if self.matters(code) => Err(faulty(line, value, "a whole number")),
            None => Ok("0".into()),
        }
    }

    fn continue_text(&mut self, line: &str) {
        self.groups.text.pop();
        self.groups.text.extend(["^J", line, "\n"]);
    }

    fn push(&mut self, code: i32, value: &str) {
        let text = &mut self.groups.text;
        if code < 0 {
            text.push('-');
        }
        let code = code.unsigned_abs();
        let places = [1000, 100, 10, 1].into_iter().filter(|place| code >= *place || *place == 1);
        text.extend(places.filter_map(|place| char::from_digit(code / place % 10, 10)));
        text.extend(["\n", value, "\n"]);
    }
}

fn group_code(line: &str) -> Option<i32> {
    line.trim().parse().ok().filter(|code| (-5..=1071).contains(code))
}

/// The counts that the parser believes: too high a one makes it hang, or swallow the entities that follow.
fn is_count(record: &str, code: i32) -> bool {
    matches!((code, record), (78 | 79 | 93 | 95..=98, "HATCH" | "MPOLYGON") | (73, "LTYPE"))
}

/// A number with a decimal comma, a Fortran exponent or a typographic minus, or as Windows prints NaN.
fn number(value: &str) -> Option<f64> {
    if value.contains(".#") || value.to_ascii_lowercase().contains("nan(") {
        return Some(f64::NAN);
    }
    value.replacen(',', ".", 1).replacen(['D', 'd'], "e", 1).replacen('\u{2212}', "-", 1).parse().ok()
}

fn may_mark_thousands(value: &str) -> bool {
    let parts = value.trim_start_matches(['-', '+']).split_once(',');
    parts.is_some_and(|(before, after)| (1..=3).contains(&before.len()) && !before.starts_with('0') && after.len() == 3)
}

fn faulty(line: usize, found: &str, expected: &str) -> ReadError {
    let found: String = found.trim().chars().take(QUOTED_CHARACTERS).collect();
    ReadError::Unreadable(format!("line {line} has {found:?} where {expected} should be"))
}
