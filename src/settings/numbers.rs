//! Numbers as people write them in a settings file: bare or in quotes, with a point or a comma.

use serde::de::Error;
use serde::{Deserialize, Deserializer};
use std::num::NonZeroUsize;

#[derive(Deserialize)]
#[serde(untagged, expecting = "a number")]
enum Written {
    Bare(f64),
    Quoted(String),
}

impl Written {
    fn value<E: Error>(self, unit: &str) -> Result<f64, E> {
        match self {
            Self::Bare(number) => Ok(number),
            Self::Quoted(text) => {
                let lower = text.trim().to_lowercase();
                let unusable = || E::custom(format!("`{text}` is no number; write it like 2.5"));
                parse(lower.strip_suffix(unit).unwrap_or(&lower)).ok_or_else(unusable)
            }
        }
    }
}

/// `1,250` is refused, since its comma may mark decimals or thousands.
pub fn parse(text: &str) -> Option<f64> {
    let text = text.trim();
    let parts = text.trim_start_matches(['-', '+']).split_once(',');
    let is_doubtful = parts.is_some_and(|(before, after)| !before.starts_with('0') && after.len() == 3);
    text.replacen(',', ".", 1).parse().ok().filter(|_| !is_doubtful)
}

pub fn millimetres<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<f64>, D::Error> {
    Option::<Written>::deserialize(deserializer)?.map(|written| written.value("mm")).transpose()
}

pub fn whole<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    let number = Written::deserialize(deserializer)?.value::<D::Error>("")?;
    number.to_string().parse().map_err(|_| D::Error::custom(format!("{number} is no whole number")))
}

pub fn ordinal<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<NonZeroUsize>, D::Error> {
    let number = NonZeroUsize::new(whole(deserializer)? as usize);
    number.map(Some).ok_or_else(|| D::Error::custom("parts are counted from 1"))
}

pub fn corners<'de, D: Deserializer<'de>>(deserializer: D) -> Result<[f64; 4], D::Error> {
    several(deserializer, "a region has four numbers, such as [0, 0, 120, 80]")
}

pub fn point<'de, D: Deserializer<'de>>(deserializer: D) -> Result<[f64; 2], D::Error> {
    several(deserializer, "a point has two numbers, such as [12.5, 80]")
}

pub fn optional_point<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<[f64; 2]>, D::Error> {
    point(deserializer).map(Some)
}

/// A list of numbers, or all of them in one text, as a flag takes them.
fn several<'de, D: Deserializer<'de>, const N: usize>(deserializer: D, form: &str) -> Result<[f64; N], D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Several {
        List(Vec<Written>),
        Text(String),
    }
    let list = match Several::deserialize(deserializer).map_err(|_| D::Error::custom(form))? {
        Several::List(list) => list,
        Several::Text(text) => text.split(',').map(|number| Written::Quoted(number.to_owned())).collect(),
    };
    let numbers: Vec<f64> = list.into_iter().map(|written| written.value("")).collect::<Result<_, D::Error>>()?;
    numbers.try_into().map_err(|_| D::Error::custom(form))
}
