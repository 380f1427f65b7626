//! The settings whose values are words.

use super::SettingsError;
use serde::{Deserialize, Serialize};
use std::str::FromStr;

/// An enum whose variants are spelt alike in flags, settings files and reports.
macro_rules! named {
    ($(#[$doc:meta])* $name:ident { $($(#[$about:meta])* $variant:ident = $word:literal $(| $alias:literal)*,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$about])* #[serde(rename = $word)] $variant,)+
        }

        impl $name {
            /// The word for it in flags and settings files.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }

        impl FromStr for $name {
            type Err = SettingsError;

            fn from_str(text: &str) -> Result<Self, SettingsError> {
                match text.trim().to_lowercase().as_str() {
                    $($word $(| $alias)* => Ok(Self::$variant),)+
                    _ => Err(SettingsError(format!("`{text}` is not one of {}", [$($word),+].join(", ")))),
                }
            }
        }
    };
}

named! {
    /// Which is believed where a dimension's figure and the line that it measures differ.
    Prefer {
        /// The lines are moved to fit the figures.
        Figures = "figures",
        /// The lines stay as they are drawn.
        Lines = "lines",
    }
}

named! {
    /// A unit of length.
    Units {
        /// Millimetres.
        Mm = "mm" | "millimetre" | "millimetres" | "millimeter" | "millimeters",
        /// Centimetres.
        Cm = "cm" | "centimetre" | "centimetres" | "centimeter" | "centimeters",
        /// Metres.
        M = "m" | "metre" | "metres" | "meter" | "meters",
        /// Inches.
        Inch = "inch" | "in" | "inches",
        /// Feet.
        Foot = "foot" | "ft" | "feet",
        /// Nanometres.
        Nanometre = "nm",
        /// Micrometres.
        Micrometre = "um" | "µm",
        /// Decimetres.
        Dm = "dm",
        /// Decametres.
        Decametre = "dam",
        /// Hectometres.
        Hectometre = "hm",
        /// Kilometres.
        Km = "km",
        /// Gigametres.
        Gigametre = "gm",
        /// Ångströms.
        Angstrom = "angstrom",
        /// Millionths of an inch.
        Microinch = "microinch",
        /// Thousandths of an inch.
        Mil = "mil" | "thou",
        /// Yards.
        Yard = "yard" | "yd",
        /// Miles.
        Mile = "mile",
        /// US survey inches.
        SurveyInch = "survey-inch",
        /// US survey feet.
        SurveyFoot = "survey-foot",
        /// US survey yards.
        SurveyYard = "survey-yard",
        /// US survey miles.
        SurveyMile = "survey-mile",
        /// Astronomical units.
        AstronomicalUnit = "au",
        /// Light years.
        LightYear = "light-year",
        /// Parsecs.
        Parsec = "parsec",
    }
}

impl Units {
    /// Its length in millimetres.
    pub fn millimetres(self) -> f64 {
        match self {
            Self::Mm => 1.0,
            Self::Cm => 10.0,
            Self::M => 1000.0,
            Self::Inch => 25.4,
            Self::Foot => 304.8,
            Self::Nanometre => 1e-6,
            Self::Micrometre => 1e-3,
            Self::Dm => 100.0,
            Self::Decametre => 1e4,
            Self::Hectometre => 1e5,
            Self::Km => 1e6,
            Self::Gigametre => 1e12,
            Self::Angstrom => 1e-7,
            Self::Microinch => 25.4e-6,
            Self::Mil => 25.4e-3,
            Self::Yard => 914.4,
            Self::Mile => 1_609_344.0,
            Self::SurveyInch => 1e5 / 3937.0,
            Self::SurveyFoot => 12e5 / 3937.0,
            Self::SurveyYard => 36e5 / 3937.0,
            Self::SurveyMile => 63_360e5 / 3937.0,
            Self::AstronomicalUnit => 1.495_978_707e14,
            Self::LightYear => 9.460_730_472_580_8e18,
            Self::Parsec => 3.085_677_581_491_367e19,
        }
    }
}

named! {
    /// The convention by which views are laid out.
    Projection {
        /// A view is drawn on the side opposite to the one it is seen from (ISO).
        First = "first",
        /// A view is drawn on the side it is seen from (ANSI).
        Third = "third",
    }
}

impl Projection {
    pub(crate) fn other(self) -> Self {
        if self == Self::First { Self::Third } else { Self::First }
    }
}

named! {
    /// What the lines of a layer or a linetype stand for.
    LineRole {
        /// Visible edges.
        Visible = "visible",
        /// Hidden edges.
        Hidden = "hidden",
        /// Axes and centre marks.
        Centre = "centre" | "center",
        /// Nothing of the part.
        Ignore = "ignore",
    }
}

named! {
    /// The side that a view shows the part from.
    ViewName {
        /// The main view.
        Front = "front",
        /// From above.
        Top = "top",
        /// From below.
        Bottom = "bottom",
        /// From the left.
        Left = "left",
        /// From the right.
        Right = "right",
        /// From behind.
        Rear = "rear" | "back",
    }
}
