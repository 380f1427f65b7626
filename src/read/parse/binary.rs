//! Binary DXF spelt out as text, so that both kinds pass the same checks.

use crate::read::error::ReadError;
use acadrust::io::dxf::GroupCodeValueType as Type;

const SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1A\0";

/// Strings keep the file's encoding.
pub fn spell_out(bytes: &[u8]) -> Result<Vec<u8>, ReadError> {
    let mut rest = bytes.strip_prefix(SENTINEL).ok_or_else(|| {
        ReadError::Unreadable(
            "it is binary DXF with its first line changed, as a transfer in text mode does".to_owned(),
        )
    })?;
    // The first group has the code 0 or 999, which R12 writes in one byte or after an escape.
    let has_short_codes = matches!(rest, [0, 1..=255, ..] | [255, ..]);
    let mut text = Vec::with_capacity(2 * bytes.len());
    loop {
        let offset = bytes.len() - rest.len();
        let cut_short =
            || ReadError::Truncated(format!("it is binary DXF that ends at byte {} with no end marker", bytes.len()));
        let code = code(&mut rest, has_short_codes).ok_or_else(cut_short)?;
        if Type::from_raw_code(code) == Type::None {
            return Err(ReadError::Unreadable(format!("byte {offset} has {code} where a group code should be")));
        }
        let value = value(&mut rest, code).ok_or_else(cut_short)?;
        text.extend(format!("{code}\n").bytes().chain(value.iter().copied()).chain([b'\n']));
        if code == 0 && value == b"EOF" {
            return Ok(text);
        }
    }
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    rest.split_off(..N)?.try_into().ok()
}

fn code(rest: &mut &[u8], is_short: bool) -> Option<i32> {
    match if is_short { take(rest)? } else { [255] } {
        [255] => Some(i16::from_le_bytes(take(rest)?).into()),
        [code] => Some(code.into()),
    }
}

fn value(rest: &mut &[u8], code: i32) -> Option<Vec<u8>> {
    let number = match Type::from_raw_code(code) {
        Type::Double => format!("{:?}", f64::from_le_bytes(take(rest)?)),
        Type::Int16 | Type::Byte => i16::from_le_bytes(take(rest)?).to_string(),
        Type::Int32 => i32::from_le_bytes(take(rest)?).to_string(),
        Type::Int64 => i64::from_le_bytes(take(rest)?).to_string(),
        Type::Bool => u8::from_le_bytes(take(rest)?).to_string(),
        Type::BinaryData => {
            let [length] = take(rest)?;
            rest.split_off(..usize::from(length))?.iter().map(|byte| format!("{byte:02X}")).collect()
        }
        _ => {
            let (string, after) = rest.split_at(rest.iter().position(|byte| *byte == 0)?);
            *rest = &after[1..];
            let lines = Vec::from_iter(string.split(|byte| matches!(byte, b'\n' | b'\r')));
            return Some(lines.join(b"^J".as_slice()));
        }
    };
    Some(number.into_bytes())
}
