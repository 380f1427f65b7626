//! Paths below the output folder as relative URLs. Unlike text, those are exact for names that are not Unicode.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

pub fn of(path: &Path) -> String {
    let escape = |&byte: &u8| match byte {
        b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'.' | b'_' | b'~' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let names: Vec<String> = path.iter().map(|name| name.as_encoded_bytes().iter().map(escape).collect()).collect();
    names.join("/")
}

/// `None` unless each part of the link is one plain name, so that the path cannot leave its folder.
pub fn path(link: &str) -> Option<PathBuf> {
    let name = |part: &str| {
        let name = os_string(unescaped(part)?)?;
        let is_plain = Path::new(&name).components().eq([Component::Normal(&name)]);
        // A colon names a hidden stream of a file.
        (is_plain && !(cfg!(windows) && name.as_encoded_bytes().contains(&b':'))).then_some(name)
    };
    link.split('/').map(name).collect()
}

fn unescaped(text: &str) -> Option<Vec<u8>> {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.as_bytes());
    }
    Some(bytes)
}

#[cfg(unix)]
fn os_string(bytes: Vec<u8>) -> Option<OsString> {
    Some(std::os::unix::ffi::OsStringExt::from_vec(bytes))
}

#[cfg(not(unix))]
fn os_string(bytes: Vec<u8>) -> Option<OsString> {
    String::from_utf8(bytes).ok().map(OsString::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_become_a_scheme_a_query_or_a_fragment() {
        assert_eq!(of(Path::new("javascript:x/a b#1?.dxf")), "javascript%3Ax/a%20b%231%3F.dxf");
    }

    #[test]
    fn a_link_leads_back_to_its_path_and_never_upward() {
        let name = Path::new("Чертёж/100% a.dxf");
        assert_eq!(path(&of(name)).as_deref(), Some(name));
        for link in ["", "/etc", "a//b", "../a", "a/%2E%2E/b", "a%2Fb", "a/.", "a%", "a%zz"] {
            assert_eq!(path(link), None, "{link}");
        }
    }
}
