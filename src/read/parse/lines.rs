//! Text DXF to lines of UTF-8, whatever its encoding and its line ends.

use acadrust::io::dxf::code_page::{LegacyEncoding, encoding_from_code_page};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

/// From R2007 on, DXF is UTF-8 whatever code page its header names.
const FIRST_UNICODE_VERSION: &[u8] = b"AC1021";
/// The header names its version and its code page well within this many lines.
const HEADER_LINES: usize = 400;

pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(encoding) = unicode_encoding(bytes).filter(|encoding| *encoding != UTF_8) {
        return encoding.decode(bytes).0;
    }
    let unmarked = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    // Editors save UTF-8 without changing the header, and text in a code page is next to never valid UTF-8.
    if let Ok(text) = str::from_utf8(unmarked) {
        return text.into();
    }
    let named =
        header_value(unmarked, b"$DWGCODEPAGE").and_then(|name| encoding_from_code_page(str::from_utf8(name).ok()?));
    let code_page = named.unwrap_or(LegacyEncoding::from(WINDOWS_1252));
    let is_unicode = header_value(unmarked, b"$ACADVER").is_some_and(|version| version >= FIRST_UNICODE_VERSION);
    let mut text = String::with_capacity(unmarked.len());
    for line in unmarked.split_inclusive(is_line_end) {
        match str::from_utf8(line) {
            Ok(valid) if is_unicode || valid.is_ascii() => text.push_str(valid),
            _ => text.push_str(&code_page.decode_without_bom_handling(line).0),
        }
    }
    text.into()
}

/// UTF-16 shows even without a byte-order mark, since DXF starts with ASCII.
fn unicode_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => Encoding::for_bom(bytes).map(|(encoding, _)| encoding),
    }
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn header_value<'a>(bytes: &'a [u8], variable: &[u8]) -> Option<&'a [u8]> {
    let lines = bytes.split(is_line_end).map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
    lines.take(HEADER_LINES).skip_while(|line| *line != variable).nth(2)
}

/// Lines may end in LF, CR, CR LF, or the CR CR LF that a second conversion leaves.
pub fn lines(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        if text.is_empty() {
            return None;
        }
        let (line, rest) = text.split_at(text.as_bytes().iter().position(is_line_end).unwrap_or(text.len()));
        let ends = ["\n", "\r\n", "\r\r\n", "\r"];
        text = ends.into_iter().find_map(|end| rest.strip_prefix(end)).unwrap_or(rest);
        Some(line)
    })
}
