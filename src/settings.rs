//! Overrides for what is otherwise worked out from the sheet.

mod encoding;
mod lines;
mod numbers;
mod overlay;
mod words;

pub use lines::SheetLine;
pub use words::{LineRole, Prefer, Projection, Units, ViewName};

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::str::FromStr;

/// The version of the settings file that this release reads and writes.
const VERSION: u32 = 1;

/// What the user knows better than the sheet. The default overrides nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Settings {
    /// The version of the file format.
    #[serde(deserialize_with = "numbers::whole")]
    pub version: u32,
    /// The unit of the sheet's coordinates.
    pub units: Option<Units>,
    /// Drawn length over true length: 2 for a sheet drawn 2:1.
    #[serde(deserialize_with = "scale_or_ratio")]
    pub scale: Option<f64>,
    /// The convention by which the views are laid out.
    pub projection: Option<Projection>,
    /// The widest gap that counts as closed, in millimetres at true size.
    #[serde(deserialize_with = "numbers::millimetres")]
    pub tolerance: Option<f64>,
    /// The thickness of a plate given in one view, in millimetres.
    #[serde(deserialize_with = "numbers::millimetres")]
    pub thickness: Option<f64>,
    /// What the solid follows where a figure and its line differ. The default is the figure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub prefer: Option<Prefer>,
    /// Whether to report the features that no dimension sizes or locates.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub list_undimensioned: bool,
    /// Roles by layer name. Case is ignored, and `*` stands for any text.
    pub layers: BTreeMap<String, LineRole>,
    /// Roles by linetype name, matched like layer names. A layer's role comes first.
    pub linetypes: BTreeMap<String, LineRole>,
    /// Where the views are. If any is given, all else on the sheet is set aside.
    pub views: Vec<ViewRegion>,
    /// Roles of single lines, which come before those of layers. Of two for one line, the later counts.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lines: Vec<SheetLine>,
    /// Lines that the sheet lacks.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub added_lines: Vec<SheetLine>,
    /// A point on each line of text that is to be left out. A figure takes its dimension with it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub ignored_texts: Vec<[f64; 2]>,
    /// A point in each hatch that is to be left out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub ignored_hatching: Vec<[f64; 2]>,
    /// The part of the file that these settings are for, counting from 1. It is picked out before views and
    /// lines are looked for.
    #[serde(deserialize_with = "numbers::ordinal", skip_serializing_if = "Option::is_none")]
    pub part: Option<NonZeroUsize>,
    /// Whether the sheet shows one part, even if it seems to show several.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub one_part: bool,
    /// The [fingerprint](crate::Measures::fingerprint) of the solid to take, if several fit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solid: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            units: None,
            scale: None,
            projection: None,
            tolerance: None,
            thickness: None,
            prefer: None,
            list_undimensioned: false,
            layers: BTreeMap::new(),
            linetypes: BTreeMap::new(),
            views: Vec::new(),
            lines: Vec::new(),
            added_lines: Vec::new(),
            ignored_texts: Vec::new(),
            ignored_hatching: Vec::new(),
            part: None,
            one_part: false,
            solid: None,
        }
    }
}

/// Why settings cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SettingsError(String);

impl Settings {
    /// Reads and checks a settings file in UTF-8, UTF-16 or a legacy code page. Such a file does not say
    /// which code page, so each name is listed as it reads in every one, and the drawing's own names decide.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, SettingsError> {
        let readings = encoding::readings(bytes).into_iter().map(|text| Self::from_toml(&text));
        let merged = readings.reduce(|first, next| match (first, next) {
            (Ok(mut first), Ok(next)) => {
                first.layers = next.layers.into_iter().chain(first.layers).collect();
                first.linetypes = next.linetypes.into_iter().chain(first.linetypes).collect();
                Ok(first)
            }
            (Err(_), Ok(next)) => Ok(next),
            (first, Err(_)) => first,
        });
        merged.unwrap_or_else(|| Err(SettingsError("it is not text; save it as UTF-8".to_owned())))
    }

    /// Reads and checks the text of a settings file.
    pub fn from_toml(text: &str) -> Result<Self, SettingsError> {
        // TOML knows neither a lone CR nor the Ctrl-Z with which DOS tools end a file.
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let settings: Self = toml::from_str(&text).map_err(|error| SettingsError(error.to_string()))?;
        settings.check()?;
        Ok(settings)
    }

    /// Whether every value is one that can be used.
    pub fn check(&self) -> Result<(), SettingsError> {
        if self.version != VERSION {
            let found = self.version;
            return Err(SettingsError(format!("the settings are version {found}; this release reads {VERSION}")));
        }
        for (name, value) in [("scale", self.scale), ("tolerance", self.tolerance), ("thickness", self.thickness)] {
            if let Some(value) = value.filter(|value| !(1e-9..=1e9).contains(value)) {
                return Err(SettingsError(format!("the {name} must lie between 1e-9 and 1e9, not {value}")));
            }
        }
        for (i, view) in self.views.iter().enumerate() {
            let ([x0, y0, x1, y1], name) = (view.region, view.name.as_str());
            if !view.region.iter().all(|value| value.is_finite()) || x0 == x1 || y0 == y1 {
                return Err(SettingsError(format!("the region of the {name} view has no area")));
            }
            if self.views[..i].iter().any(|earlier| earlier.name == view.name) {
                return Err(SettingsError(format!("the {name} view is given twice")));
            }
        }
        if !self.views.is_empty() && self.views.iter().all(|view| view.name != ViewName::Front) {
            return Err(SettingsError("one of the view regions must be the front view".to_owned()));
        }
        if self.part.is_some() && self.one_part {
            return Err(SettingsError("`part` and `one-part` cannot both be given".to_owned()));
        }
        let is_fingerprint = |text: &&String| text.len() == 16 && text.chars().all(|digit| digit.is_ascii_hexdigit());
        if let Some(solid) = self.solid.as_ref().filter(|solid| !is_fingerprint(solid)) {
            return Err(SettingsError(format!("`{solid}` names no solid; give the fingerprint from its report")));
        }
        if !self.ignored_texts.iter().chain(&self.ignored_hatching).flatten().all(|value| value.is_finite()) {
            return Err(SettingsError("the place of an ignored text or hatch is no number".to_owned()));
        }
        self.lines.iter().chain(&self.added_lines).try_for_each(SheetLine::check)
    }

    /// The role given to lines of this layer and linetype, if any.
    pub(crate) fn role(&self, layer: &str, linetype: &str) -> Option<LineRole> {
        let find = |roles: &BTreeMap<String, LineRole>, name: &str| {
            let name = name.to_lowercase();
            let fitting = roles.iter().filter(|(pattern, _)| matches(&pattern.to_lowercase(), &name));
            fitting.max_by_key(|(pattern, _)| pattern.replace('*', "").len()).map(|(_, role)| *role)
        };
        find(&self.layers, layer).or_else(|| find(&self.linetypes, linetype))
    }
}

fn matches(pattern: &str, name: &str) -> bool {
    let Some((head, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, tail) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inner = name.strip_prefix(head).and_then(|name| name.strip_suffix(tail));
    inner.is_some_and(|inner| middle.split('*').try_fold(inner, |left, part| Some(left.split_once(part)?.1)).is_some())
}

/// Reads a scale written as a ratio, such as `2:1`, or as a number.
pub fn parse_scale(text: &str) -> Result<f64, SettingsError> {
    let (drawn, actual) = text.split_once([':', '/']).unwrap_or((text, "1"));
    let number = |text: &str| numbers::parse(text).filter(|value| value.is_finite() && *value > 0.0);
    let ratio = number(drawn).zip(number(actual)).map(|(drawn, actual)| drawn / actual);
    ratio.ok_or_else(|| SettingsError(format!("`{text}` is no scale; write it like 2:1 or 0.5")))
}

fn scale_or_ratio<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Option<f64>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a number, or a ratio such as \"2:1\"")]
    enum Scale {
        Number(f64),
        Ratio(String),
    }
    match Option::<Scale>::deserialize(deserializer)? {
        Some(Scale::Number(scale)) => Ok(Some(scale)),
        Some(Scale::Ratio(text)) => parse_scale(&text).map(Some).map_err(serde::de::Error::custom),
        None => Ok(None),
    }
}

/// Where on the sheet a view lies.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ViewRegion {
    /// Which view it is.
    pub name: ViewName,
    /// Two opposite corners, as x0, y0, x1, y1 in the sheet's own coordinates.
    #[serde(deserialize_with = "numbers::corners")]
    pub region: [f64; 4],
}

impl FromStr for ViewRegion {
    type Err = SettingsError;

    /// Reads `front=x0,y0,x1,y1`.
    fn from_str(text: &str) -> Result<Self, SettingsError> {
        let malformed = || SettingsError(format!("`{text}` is no view region; write it like front=0,0,120,80"));
        let (name, corners) = text.split_once('=').ok_or_else(malformed)?;
        let numbers: Option<Vec<f64>> = corners.split(',').map(|number| number.trim().parse().ok()).collect();
        let region = numbers.and_then(|numbers| numbers.try_into().ok()).ok_or_else(malformed)?;
        Ok(Self { name: name.parse()?, region })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_sets_every_override() {
        let text = r#"
            units = "in"
            scale = "1:2"
            projection = "first"
            views = [{ name = "front", region = [0, 0, 10, 5] }]
            [layers]
            "PH-*" = "hidden"
            "ph-notes" = "ignore"
            [linetypes]
            "*axis*" = "center"
        "#;
        let settings = Settings::from_toml(text).unwrap();
        assert_eq!((settings.units, settings.scale), (Some(Units::Inch), Some(0.5)));
        assert_eq!(settings.views, ["front=0,0,10,5".parse().unwrap()]);
        assert_eq!(settings.role("ph-1A", "My Axis 2"), Some(LineRole::Hidden));
        assert_eq!(settings.role("PH-NOTES", ""), Some(LineRole::Ignore));
        assert_eq!(settings.role("0", "My Axis 2"), Some(LineRole::Centre));
        assert_eq!(settings.role("0", "Continuous"), None);
        assert_eq!(Settings::from_toml(&toml::to_string(&settings).unwrap()), Ok(settings));
    }

    #[test]
    fn values_have_any_case_and_numbers_may_be_quoted() {
        let plain = "version = 1\nunits = 'mm'\nscale = 2.5\nprojection = 'first'\ntolerance = 0.05\nthickness = 3\n\
            views = [{ name = 'front', region = [0, 0, 9.5, 5] }]\nlayers.a = 'hidden'\nlinetypes.b = 'centre'";
        let typed = "version = '1'\runits = 'MM'\rscale = '2,5:1'\rprojection = 'First'\rtolerance = '0,05'\r\
            thickness = '3 mm'\rviews = [{ name = 'FRONT', region = ['0', 0, ' 9.5', 5] }]\r\
            layers.a = 'Hidden'\rlinetypes.b = 'CENTER'";
        assert_eq!(Settings::from_toml(typed).unwrap(), Settings::from_toml(plain).unwrap());
    }

    #[test]
    fn names_match_in_whatever_encoding_the_file_has() {
        use encoding_rs::{BIG5, GBK, IBM866, SHIFT_JIS, UTF_8, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
        // The second byte of 表 and of 功 is a backslash.
        let names = ["Maße", "Ukryté_ř", "Скрытые", "Скрытые", "虚线", "表示", "功能", "Maße"];
        let encodings = [WINDOWS_1252, WINDOWS_1250, WINDOWS_1251, IBM866, GBK, SHIFT_JIS, BIG5, UTF_8];
        for (name, encoding) in names.into_iter().zip(encodings) {
            let text = format!("# {name}\n[layers]\n\"{name}\" = \"hidden\"\n");
            let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            for bytes in [&*encoding.encode(&text).0, &wide] {
                let settings = Settings::from_bytes(bytes).unwrap();
                assert_eq!([name, "0"].map(|layer| settings.role(layer, "")), [Some(LineRole::Hidden), None], "{name}");
            }
        }
    }

    #[test]
    fn mistakes_are_named() {
        let cases = [
            ("unit = 'mm'", "unknown field"),
            ("thickness = -1", "thickness"),
            ("thickness = '1,250'", "no number"),
            ("thickness = '1 in'", "no number"),
            ("units = 'Furlong'", "not one of mm"),
            ("scale = '0:1'", "no scale"),
            ("version = 9", "version 9"),
            ("views = [{ name = 'top', region = [0, 0, 1, 1] }]", "front view"),
            ("lines = [{ role = 'ignore', from = [1, 2], to = [1, 2] }]", "no length"),
            ("added-lines = [{ role = 'hidden', from = [1, 2], to = [nan, 2] }]", "beyond"),
            ("added-lines = [{ role = 'hidden', from = [1, 2], to = [3] }]", "two numbers"),
            ("solid = '2'", "fingerprint"),
            ("part = 0", "from 1"),
        ];
        for (text, cause) in cases {
            assert!(Settings::from_toml(text).unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}
