//! The text of a settings file, in whatever encoding an editor saved it.

use acadrust::io::dxf::code_page::try_encoding_from_code_page;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// The code pages of Windows, and those of its console, of classic Mac OS and of Unix, as DXF names them.
const CODE_PAGES: &str = "ansi_1252 ansi_1250 ansi_1251 ansi_1253 ansi_1254 ansi_1255 ansi_1256 ansi_1257 \
    ansi_1258 ansi_874 ansi_932 ansi_936 ansi_949 ansi_950 dos437 dos850 dos852 dos866 mac-roman iso8859-2 koi8-r";

/// The one text of a Unicode file, or else the text under each code page that the bytes are valid in. A few
/// names are too little to tell the code page from.
pub fn readings(bytes: &[u8]) -> Vec<String> {
    // UTF-16 shows even without a byte-order mark, since a settings file starts with ASCII.
    let unicode = match bytes {
        [1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, ..] => UTF_16BE,
        _ => Encoding::for_bom(bytes).map_or(UTF_8, |(encoding, _)| encoding),
    };
    let (text, malformed) = unicode.decode_with_bom_removal(bytes);
    if unicode != UTF_8 || !malformed {
        return vec![text.into_owned()];
    }
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    let texts = CODE_PAGES
        .split(' ')
        .filter_map(try_encoding_from_code_page)
        .map(|page| page.decode_without_bom_handling(bytes));
    texts.filter(|(_, malformed)| !malformed).map(|(text, _)| text.into_owned()).collect()
}
