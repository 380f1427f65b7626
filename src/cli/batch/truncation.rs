//! Tells an output that was cut short, by a power cut or a broken copy, from one that somebody wrote.

/// A STEP file names the program that wrote it within this many bytes, even with the longest file name.
const STEP_HEADER: usize = 2000;
const STEP_END: &str = "END-ISO-10303-21;";
/// A binary STL file has a title, a count of triangles, and the triangles.
const STL_TITLE: usize = 80;
const STL_TRIANGLE: usize = 50;

/// The content without the zeros that a file system leaves where data never reached the disk.
pub fn unpadded(content: &[u8]) -> &[u8] {
    &content[..content.iter().rposition(|byte| *byte != 0).map_or(0, |last| last + 1)]
}

/// Whether the file is blank, or starts as orthosolid's files do and stops before their end.
pub fn is_cut_short(extension: &str, content: &[u8]) -> bool {
    let text = unpadded(content);
    let starts = |opening: &str| text.starts_with(opening.as_bytes()) || opening.as_bytes().starts_with(text);
    let lacks = |closing: &str| !contains(text, closing);
    match extension.rsplit('.').next() {
        _ if text.is_empty() => true,
        Some("step") => {
            let opening = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('Solid reconstructed from a drawing')";
            (starts(opening) || contains(&text[..text.len().min(STEP_HEADER)], "'orthosolid ")) && lacks(STEP_END)
        }
        Some("stl") => starts("orthosolid ") && stl_length(content).is_none_or(|length| content.len() < length),
        Some("json") => {
            starts("{\n  \"schema\": ")
                && serde_json::from_slice::<serde::de::IgnoredAny>(text).is_err_and(|error| error.is_eof())
        }
        Some("html") => starts("<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset") && lacks("</html>"),
        Some("svg") => starts("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"192\"") && lacks("</svg>"),
        _ => false,
    }
}

/// Whether the file ends just where and as orthosolid's files do.
pub fn ends_as_written(extension: &str, content: &[u8]) -> bool {
    match extension {
        "step" => content.ends_with(format!("\n{STEP_END}\n").as_bytes()),
        "stl" => stl_length(content) == Some(content.len()),
        "json" => content.ends_with(b"]\n}\n"),
        "html" => content.ends_with(b"</script>\n</body>\n</html>\n"),
        "svg" => content.ends_with(b"\n</svg>\n"),
        _ => false,
    }
}

fn stl_length(content: &[u8]) -> Option<usize> {
    let count = content.get(STL_TITLE..)?.first_chunk()?;
    (u32::from_le_bytes(*count) as usize).checked_mul(STL_TRIANGLE)?.checked_add(STL_TITLE + count.len())
}

pub fn contains(content: &[u8], text: &str) -> bool {
    content.windows(text.len()).any(|window| window == text.as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_file_of_the_users_own_is_not_taken_for_a_damaged_one() {
        let step = "ISO-10303-21;\nHEADER;\nFILE_NAME('a', 'orthosolid 1');\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n";
        for damaged in ["", "\0\0\0", "ISO-103", &step[..60]] {
            assert!(is_cut_short("step", damaged.as_bytes()), "{damaged}");
        }
        for own in [step, "ISO-10303-21;\n/* by hand */", "see the other folder"] {
            assert!(!is_cut_short("step", own.as_bytes()), "{own}");
        }
        assert!(is_cut_short("new.json", b"{\n  \"schema\": 1,\n  \"sheet\": \"a") && !is_cut_short("json", b"{}"));
    }
}
