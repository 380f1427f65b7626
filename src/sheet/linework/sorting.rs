//! The rules that sort a sheet's lines, in order.

use super::lines::Linework;
use super::marks::{Mark, Selection};
use super::{
    arrows, break_lines, breaks, centre_marks, curved_dashes, cutting_lines, dashes, datums, details, dimensions,
    fold_lines, frame, half_views, hatch_borders, hatching, leader_dots, lettering, pairing, pens, pitch_circles,
    plotted, polylines, projection_symbol, projectors, revision_clouds, shared_axes, splines, steadiness,
    surface_texture, symbols, toning, weights,
};
use crate::read::Document;
use crate::settings::Settings;

impl<'a> Linework<'a> {
    pub fn of(document: &'a Document, settings: &Settings, selection: Selection) -> Self {
        let marks = pens::marks(document, settings, selection);
        let edges = || marks.iter().filter(|mark| mark.is_edge()).map(|mark| &mark.curve);
        let span = steadiness::bulk(edges());
        let grain = document.paper.map_or_else(|| steadiness::grain(edges(), span), |paper| paper.grain);
        let scatter = document.paper.is_none().then(|| steadiness::scatter(edges(), span)).flatten();
        let slack = steadiness::slack(edges(), span, grain);
        let dimensions = document.dimensions.clone();
        let (arrows, hatched, breaks) = Default::default();
        let mut linework = Self {
            document,
            marks,
            span,
            slack,
            grain,
            scatter,
            dimensions,
            arrows,
            hatched,
            breaks,
            broken_off: Vec::new(),
            cutting_lines: Vec::new(),
            bent_lines: Vec::new(),
            frame: None,
            symbol: None,
        };
        splines::recognise(&mut linework);
        // The chords of a plot were fitted as it was read, when its grain was at hand.
        if document.paper.is_none() {
            polylines::recognise(&mut linework);
        }
        linework.arrows = arrows::find(&mut linework);
        if let Some(paper) = document.paper {
            frame::set_aside_round_page(&mut linework, paper.bounds);
            if selection != Selection::Everything {
                plotted::demote(&mut linework);
            }
        }
        dimensions::set_aside(&mut linework);
        dashes::join(&mut linework);
        curved_dashes::join(&mut linework);
        frame::set_aside(&mut linework);
        if selection == Selection::WithoutOutermost {
            frame::set_aside_outermost(&mut linework);
        }
        if document.paper.is_some() {
            centre_marks::restore(&mut linework);
        }
        linework.cutting_lines = cutting_lines::find(&mut linework);
        breaks::mend(&mut linework);
        pairing::drop_unaccounted(&mut linework);
        surface_texture::set_aside(&mut linework);
        symbols::set_aside(&mut linework);
        datums::set_aside(&mut linework);
        leader_dots::set_aside(&mut linework);
        lettering::set_aside(&mut linework);
        revision_clouds::set_aside(&mut linework);
        pitch_circles::set_aside(&mut linework);
        projection_symbol::set_aside_loose(&mut linework);
        fold_lines::set_aside(&mut linework);
        shared_axes::set_aside(&mut linework);
        if selection == Selection::WithoutProjectors {
            projectors::set_aside(&mut linework);
        }
        linework.hatched = hatching::native(&linework);
        hatch_borders::restore(&mut linework);
        let edges = linework.index(Mark::is_edge);
        for (bounds, group) in linework.groups() {
            hatching::recognise(&mut linework, &edges, &group, bounds);
            toning::recognise(&mut linework, &edges, bounds);
            if selection != Selection::Everything {
                weights::demote_thin(&mut linework, &edges, &group);
            }
        }
        pens::restore_given(&mut linework);
        details::merge(&mut linework);
        linework.broken_off = break_lines::find(&mut linework);
        half_views::complete(&mut linework);
        if document.paper.is_some() && selection != Selection::Everything {
            plotted::dismiss_annotation(&mut linework);
        }
        linework
    }
}
