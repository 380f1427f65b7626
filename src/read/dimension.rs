//! What a native dimension measures and says.

use super::annotation::{Angle, Dimension, DimensionKind as Kind, Measure};
use super::lettering::plain;
use super::shapes::{plane, seen};
use super::text;
use crate::geom::{Affine3 as Placement, Point2, Vec2, Vec3, prelude::*};
use acadrust::CadDocument;
use acadrust::entities::{Dimension as Native, DimensionBase};
use acadrust::xdata::XDataValue;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Stands for the measurement in a dimension's own text.
const MEASUREMENT: &str = "<>";

/// `None` for a dimension that measures no length. `drawn` is the text in its block.
pub fn length(cad: &CadDocument, native: &Native, placement: &Placement, drawn: Option<String>) -> Option<Dimension> {
    let base = native.base();
    let (kind, measure) = measure(native, placement)?;
    let affixes = [base.text_override(), cad.dim_styles.get(&base.style_name).map(|style| style.dimpost.as_str())];
    let diametral = affixes.into_iter().flatten().any(|text| plain(text, &font(cad, base)).contains(['Ø', 'ø']));
    // A dimension in a scaled block still shows what it measured inside the block.
    let factor = linear_factor(cad, base) / (placement * Vec3::X).norm();
    let figure = measure.length() * factor;
    let sign = match kind {
        Kind::Radius => "R",
        Kind::Diameter => "Ø",
        _ => "",
    };
    let shown = drawn.or_else(|| worded(cad, base, &format!("{sign}{}", rounded(figure))));
    let (typed, handle) = (typed(cad, base), base.common.handle.value());
    (measure.length() > 0.0 && figure.is_finite()).then_some(Dimension {
        kind,
        measure,
        factor,
        typed,
        diametral,
        shown,
        handle,
    })
}

fn measure(native: &Native, placement: &Placement) -> Option<(Kind, Measure)> {
    let (base, at) = (native.base(), |point| seen(placement, point));
    let direction =
        |angle: f64| (placement * plane(base.normal, 0.0) * Vec2::from_angle(angle).push(0.0)).xy().try_unit();
    Some(match native {
        Native::Linear(d) => (
            Kind::Linear,
            Measure::Length { ends: [d.first_point, d.second_point].map(at), along: direction(d.rotation)? },
        ),
        Native::Aligned(d) => {
            let ends = [d.first_point, d.second_point].map(at);
            (Kind::Aligned, Measure::Length { ends, along: (ends[1] - ends[0]).try_unit()? })
        }
        Native::Ordinate(d) => {
            let along = direction(if d.is_ordinate_type_x { 0.0 } else { FRAC_PI_2 } - base.horizontal_direction)?;
            (Kind::Ordinate, Measure::Length { ends: [d.definition_point, d.feature_location].map(at), along })
        }
        Native::Radius(d) => {
            (Kind::Radius, Measure::Radius { center: at(d.angle_vertex), rim: at(d.definition_point) })
        }
        Native::LargeRadial(d) => {
            (Kind::Radius, Measure::Radius { center: at(d.definition_point), rim: at(d.chord_point) })
        }
        Native::Diameter(d) => {
            (Kind::Diameter, Measure::Diameter { ends: [d.angle_vertex, d.definition_point].map(at) })
        }
        _ => return None,
    })
}

/// `None` for a dimension that measures no angle.
pub fn angle(cad: &CadDocument, native: &Native, placement: &Placement, drawn: Option<String>) -> Option<Angle> {
    let (base, at) = (native.base(), |point| seen(placement, point));
    let (sides, on_arc, measured) = match native {
        Native::Angular2Ln(d) => {
            let sides = [[d.first_point, d.second_point].map(at), [d.angle_vertex, d.definition_point].map(at)];
            let on_arc = seen(&(placement * plane(base.normal, 0.0)), d.dimension_arc);
            (sides, on_arc, between_lines(sides, on_arc))
        }
        Native::Angular3Pt(d) => {
            let [vertex, first, second, on_arc] =
                [d.angle_vertex, d.first_point, d.second_point, d.definition_point].map(at);
            let turn = |p: Point2| (first - vertex).angle_to(p - vertex).rem_euclid(TAU);
            let measured = if turn(on_arc) <= turn(second) { turn(second) } else { TAU - turn(second) };
            ([[vertex, first], [vertex, second]], on_arc, measured)
        }
        _ => return None,
    };
    let shown = drawn.or_else(|| worded(cad, base, &format!("{}°", rounded(measured.to_degrees()))));
    let handle = base.common.handle.value();
    measured.is_finite().then(|| Angle { sides, on_arc, measured, typed: typed(cad, base), shown, handle })
}

/// Of the four angles between two lines, the one that holds the point.
fn between_lines([[a, b], [c, d]]: [[Point2; 2]; 2], p: Point2) -> f64 {
    let (first, second) = (b - a, d - c);
    let opening = first.angle_to(second).abs();
    if first.perp(&(p - a)) * second.perp(&(p - c)) < 0.0 { opening } else { PI - opening }
}

fn font(cad: &CadDocument, base: &DimensionBase) -> String {
    text::font(cad.dim_styles.get(&base.style_name).and_then(|style| cad.text_styles.get(&style.dimtxsty)))
}

fn typed(cad: &CadDocument, base: &DimensionBase) -> Option<String> {
    let own = base.text_override().filter(|text| !text.is_empty() && !text.contains(MEASUREMENT))?;
    Some(plain(own, &font(cad, base)).replace('\n', " "))
}

/// The measurement among the words that the drafter put round it.
fn worded(cad: &CadDocument, base: &DimensionBase, measurement: &str) -> Option<String> {
    let own = base.text_override().filter(|text| text.contains(MEASUREMENT) && *text != MEASUREMENT)?;
    Some(plain(&own.replace(MEASUREMENT, measurement), &font(cad, base)).replace('\n', " "))
}

/// To the four places that CAD systems show at first.
fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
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
