//! Measures what the streams of a file unpack to, since the parser would unpack any amount into memory.

use crate::read::error::ReadError;
use flate2::{Decompress, FlushDecompress, Status};
use hayro_interpret::hayro_syntax::object::{Name, Object, Stream};
use hayro_interpret::hayro_syntax::{Filter, Pdf};

/// For all streams but those of pictures, which are never unpacked. A crowded A0 sheet takes about 20 MB.
const MOST_UNPACKED: u64 = 256 << 20;
/// The most that one byte unpacks to: 258 bytes from two bits, 4096 from a code of twelve, and 128 from two bytes.
const FLATE_GROWTH: u64 = 1032;
const LZW_GROWTH: u64 = 2731;
const RUN_LENGTH_GROWTH: u64 = 64;
/// A stream that cannot be measured is refused if it could unpack to this much.
const MOST_UNMEASURED: u64 = 2 << 30;
/// The dictionary of a stream lies within this many bytes before it.
const DICTIONARY: usize = 1024;

/// Before the file is opened, which unpacks its tables of objects.
pub fn check_bytes(bytes: &[u8]) -> Result<(), ReadError> {
    let holds = |text: &[u8], word: &[u8]| text.windows(word.len()).rposition(|found| found == word);
    let mut left = MOST_UNPACKED;
    for (at, _) in
        bytes.windows(6).enumerate().filter(|(at, word)| *word == b"stream" && !bytes[..*at].ends_with(b"end"))
    {
        let before = &bytes[at.saturating_sub(DICTIONARY)..at];
        let dictionary = &before[holds(before, b" obj").unwrap_or(0)..];
        let is_table = [&b"/ObjStm"[..], b"/XRef"].iter().any(|kind| holds(dictionary, kind).is_some());
        if is_table || holds(dictionary, b"/Image").is_none() {
            inflate(bytes[at + 6..].trim_ascii_start(), &mut left)?;
        }
    }
    Ok(())
}

/// Once the streams can be decrypted. Returns how many are damaged.
pub fn check_streams(pdf: &Pdf) -> Result<usize, ReadError> {
    let (mut left, mut broken) = (MOST_UNPACKED, 0);
    for stream in pdf.objects().into_iter().filter_map(Object::into_stream).filter(|stream| !is_picture(stream)) {
        let (filters, packed) = (stream.filters(), stream.raw_data());
        if filters[..] == [Filter::FlateDecode] {
            broken += usize::from(!inflate(&packed, &mut left)? && !packed.trim_ascii().is_empty());
        } else if filters.iter().map(growth).fold(packed.len() as u64, u64::saturating_mul) > MOST_UNMEASURED {
            return Err(too_large());
        }
    }
    Ok(broken)
}

fn is_picture(stream: &Stream) -> bool {
    stream.dict().get::<Name>("Subtype").is_some_and(|kind| kind.as_str() == "Image")
}

fn growth(filter: &Filter) -> u64 {
    match filter {
        Filter::FlateDecode => FLATE_GROWTH,
        Filter::LzwDecode => LZW_GROWTH,
        Filter::RunLengthDecode => RUN_LENGTH_GROWTH,
        _ => 1,
    }
}

/// Takes what the data unpacks to from `left`. False if it is damaged.
fn inflate(packed: &[u8], left: &mut u64) -> Result<bool, ReadError> {
    let has_header =
        matches!(packed, [method, flags, ..] if method & 15 == 8 && u16::from_be_bytes([*method, *flags]) % 31 == 0);
    let (mut inflater, mut scrap) = (Decompress::new(has_header), [0; 1 << 15]);
    let is_whole = loop {
        let before = (inflater.total_in(), inflater.total_out());
        let status = inflater.decompress(&packed[before.0 as usize..], &mut scrap, FlushDecompress::None);
        if inflater.total_out() > *left {
            return Err(too_large());
        }
        match status {
            // Some programs leave the checksum out.
            Ok(_) if before == (inflater.total_in(), inflater.total_out()) => break before.1 > 0,
            Ok(Status::StreamEnd) => break true,
            Ok(_) => {}
            Err(_) => break false,
        }
    };
    *left -= inflater.total_out();
    Ok(is_whole)
}

fn too_large() -> ReadError {
    ReadError::TooLarge(format!("it may unpack to more than {} MB", MOST_UNPACKED >> 20))
}
