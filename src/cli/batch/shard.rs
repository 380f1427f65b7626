//! Splits a run between machines.

use super::digest;
use serde::{Deserialize, Serialize};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shard {
    pub number: u16,
    pub of: u16,
}

impl std::str::FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = |(number, of): (&str, &str)| Some(Self { number: number.parse().ok()?, of: of.parse().ok()? });
        let shard = text.split_once('/').and_then(parse).filter(|shard| (1..=shard.of).contains(&shard.number));
        shard.ok_or("expected I/N with I from 1 to N, such as 3/8")
    }
}

impl Shard {
    /// Decided by the name alone, so that machines agree and a new sheet moves no other.
    pub fn holds(self, name: &Path) -> bool {
        let names: Vec<&[u8]> = name.iter().map(|part| part.as_encoded_bytes()).collect();
        digest::number(&names.join(&b'/')) % u128::from(self.of) == u128::from(self.number - 1)
    }

    pub fn label(self) -> String {
        format!("{}-of-{}", self.number, self.of)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_count_from_one() {
        assert_eq!("3/8".parse(), Ok(Shard { number: 3, of: 8 }));
        for text in ["0/8", "9/8", "1/0", "3", "a/b"] {
            assert!(text.parse::<Shard>().is_err(), "{text}");
        }
    }

    #[test]
    fn each_sheet_is_in_one_shard_and_the_shares_are_even() {
        let mut shares = [0; 4];
        for name in (0..1000).map(|i| std::path::PathBuf::from(format!("folder/{i}.dxf"))) {
            let holders: Vec<u16> = (1..=4).filter(|&number| Shard { number, of: 4 }.holds(&name)).collect();
            assert_eq!(holders.len(), 1);
            shares[usize::from(holders[0]) - 1] += 1;
        }
        assert!(shares.iter().all(|share| (200..300).contains(share)), "{shares:?}");
    }
}
