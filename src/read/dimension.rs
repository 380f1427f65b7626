//! What a native dimension measures and says.

use super::shapes::{plane, seen};
use super::{Dimension, Measure};
use crate::geom::{Affine3 as Placement, Vec2, Vec3, prelude::*};
use acadrust::CadDocument;
use acadrust::entities::{Dimension as Native, DimensionBase};
use acadrust::xdata::XDataValue;

/// `None` for a dimension that measures no length.
pub fn flatten(cad: &CadDocument, native: &Native, placement: &Placement, shown: Option<String>) -> Option<Dimension> {
    let (base, at) = (native.base(), |point| seen(placement, point));
    let direction = |angle: f64| {
        let own = *placement * plane(base.normal, 0.0);
        own.transform_vector(&Vec2::from_angle(angle).push(0.0)).xy().try_unit()
    };
    let measure = match native {
        Native::Linear(d) => {
            Measure::Length { ends: [at(d.first_point), at(d.second_point)], along: direction(d.rotation)? }
        }
        Native::Aligned(d) => {
            let ends = [at(d.first_point), at(d.second_point)];
            Measure::Length { ends, along: (ends[1] - ends[0]).try_unit()? }
        }
        Native::Ordinate(d) => {
            let quarter = if d.is_ordinate_type_x { 0.0 } else { std::f64::consts::FRAC_PI_2 };
            let along = direction(quarter - base.horizontal_direction)?;
            Measure::Length { ends: [at(d.definition_point), at(d.feature_location)], along }
        }
        Native::Radius(d) => Measure::Radius { center: at(d.angle_vertex), rim: at(d.definition_point) },
        Native::Diameter(d) => Measure::Diameter { ends: [at(d.angle_vertex), at(d.definition_point)] },
        _ => return None,
    };
    let typed = base.text_override().filter(|text| !text.is_empty() && !text.contains("<>"));
    let affixes = [base.text_override(), cad.dim_styles.get(&base.style_name).map(|style| style.dimpost.as_str())];
    let diametral =
        affixes.into_iter().flatten().any(|text| super::flatten::plain(text).contains(['Ø', 'ø', '∅', '⌀']));
    // A dimension in a scaled block still shows what it measured inside the block.
    let factor = linear_factor(cad, base) / (placement * Vec3::X).norm();
    (measure.length() > 0.0 && measure.length().is_finite() && factor.is_finite()).then(|| Dimension {
        measure,
        factor,
        typed: typed.map(|text| super::flatten::plain(text).replace('\n', " ")),
        diametral,
        shown,
        handle: base.common.handle.value(),
    })
}

/// `DIMLFAC`, from the dimension's own overrides or else its style.
fn linear_factor(cad: &CadDocument, base: &DimensionBase) -> f64 {
    const DIMLFAC: i16 = 144;
    let overrides = base.common.extended_data.get_record("ACAD").map_or(&[][..], |record| &record.values);
    let own = overrides.windows(2).find_map(|pair| match pair {
        [XDataValue::Integer16(DIMLFAC), XDataValue::Real(factor)] => Some(*factor),
        _ => None,
    });
    let factor = own.or_else(|| cad.dim_styles.get(&base.style_name).map(|style| style.dimlfac));
    // A negative factor applies in layouts only.
    factor.filter(|factor| *factor > 0.0).unwrap_or(1.0)
}
