use super::{ImportError, import_step};
use crate::geom::prelude::*;

/// Two parts, #36 and #205, placed in #10 by the relationships #193 and #265.
const ASSEMBLY: &str = include_str!("../../../fixtures/models/assembly.step");

/// A later entity replaces an earlier one of its number.
fn with(entities: &str) -> String {
    let (before, after) = ASSEMBLY.rsplit_once("ENDSEC;").unwrap();
    format!("{before}{entities}ENDSEC;{after}")
}

#[track_caller]
fn assert_is_the_assembly(text: &str) {
    let [found, wanted] = [text, ASSEMBLY].map(|text| import_step(text.as_bytes()).unwrap());
    assert_eq!(found.vertices.len(), wanted.vertices.len());
    assert!(found.vertices.iter().zip(&wanted.vertices).all(|(p, q)| p.distance(*q) < 1e-9));
}

#[test]
fn a_relationship_may_name_the_assembly_first() {
    let reversed = ASSEMBLY.replace("#36,#10)", "#10,#36)").replace("#205,#10)", "#10,#205)");
    assert_is_the_assembly(&reversed);
    assert_is_the_assembly(&reversed.replace("'',#11,#15);", "'',#15,#11);").replace("'',#11,#19);", "'',#19,#11);"));
}

const MAPPED: &str = "#193 = REPRESENTATION_MAP(#11, #36); #265 = REPRESENTATION_MAP(#11, #205);
    #901 = MAPPED_ITEM('', #193, #15); #902 = MAPPED_ITEM('', #265, #19);
    #10 = SHAPE_REPRESENTATION('', (#901, #902), #23);";

#[test]
fn mapped_items_place_a_part_as_often_as_they_name_it() {
    assert_is_the_assembly(&with(MAPPED));
    let twice =
        format!("{MAPPED} #903 = MAPPED_ITEM('', #265, #11); #10 = SHAPE_REPRESENTATION('', (#901, #902, #903), #23);");
    assert_eq!(import_step(with(&twice).as_bytes()).unwrap().lumps.len(), 3);
}

#[test]
fn a_mapped_item_that_scales_or_contains_itself_is_refused() {
    let scaled = format!("{MAPPED} #19 = CARTESIAN_TRANSFORMATION_OPERATOR_3D('', '', '', $, $, #12, 2.0, $);");
    assert!(matches!(import_step(with(&scaled).as_bytes()), Err(ImportError::Placement { id: 19, .. })));
    let endless = format!("{MAPPED} #265 = REPRESENTATION_MAP(#11, #10);");
    assert!(matches!(import_step(with(&endless).as_bytes()), Err(ImportError::TooManyBodies(_))));
}

#[test]
fn a_closed_shell_is_a_body_and_no_other_body_is_left_out_in_silence() {
    let shell = "#206 = SHELL_BASED_SURFACE_MODEL('', (#207));";
    assert_is_the_assembly(&with(shell));
    for (entities, unread) in [
        (format!("{shell} #207 = OPEN_SHELL('', (#208));"), "OPEN_SHELL"),
        ("#206 = FACETED_BREP('', #207);".to_owned(), "FACETED_BREP"),
        ("#206 = TESSELLATED_SOLID('', (), $);".to_owned(), "TESSELLATED_SOLID"),
    ] {
        assert!(
            matches!(import_step(with(&entities).as_bytes()), Err(ImportError::Body { kind, .. }) if kind == unread)
        );
    }
}
