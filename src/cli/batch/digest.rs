//! Digests that are the same on every machine and in every release, unlike the standard library's.

use siphasher::sip128::{Hasher128, SipHasher13};
use std::fs::{self, File};
use std::hash::Hasher;
use std::io::{self, BufRead};
use std::path::Path;

pub fn number(bytes: &[u8]) -> u128 {
    SipHasher13::new().hash(bytes).as_u128()
}

pub fn of(bytes: &[u8]) -> String {
    format!("{:032x}", number(bytes))
}

pub fn of_file(path: &Path) -> io::Result<String> {
    // Opening a named pipe would block the whole run.
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut file = io::BufReader::with_capacity(1 << 16, File::open(path)?);
    let mut hasher = SipHasher13::new();
    while let block @ [_, ..] = file.fill_buf()? {
        hasher.write(block);
        let length = block.len();
        file.consume(length);
    }
    Ok(format!("{:032x}", hasher.finish128().as_u128()))
}
