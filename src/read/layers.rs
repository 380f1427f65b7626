//! What an entity inherits from its layer and from the references that place it, and whether that plots.

use super::document::Pen;
use crate::geom::Map;
use acadrust::entities::EntityCommon;
use acadrust::{CadDocument, Handle, LineWeight};

/// A set of a layout's viewports, with a bit for each.
pub type Viewports = u64;

/// The properties that an entity states, which may be "by layer" or "by block".
#[derive(Clone, Copy)]
pub struct Look<'a> {
    pub layer: &'a str,
    pub linetype: &'a str,
    pub weight: LineWeight,
}

impl<'a> From<&'a EntityCommon> for Look<'a> {
    fn from(common: &'a EntityCommon) -> Self {
        Self { layer: &common.layer, linetype: &common.linetype, weight: common.line_weight }
    }
}

/// Freezing a layer hides all that is inserted on it, however deep. Turning it off hides only what takes
/// the layer as its own.
#[derive(Clone, Copy, Default)]
struct Frost {
    everywhere: bool,
    within: Viewports,
}

pub struct Pens<'a> {
    cad: &'a CadDocument,
    /// For each viewport, the layers frozen in it.
    frozen_layers: Vec<&'a [Handle]>,
    /// Whether a layer that is off is hidden.
    heeds_off: bool,
    pens: Vec<Pen>,
    frosts: Vec<Frost>,
    known: Map<(String, String, i16, Option<usize>), usize>,
}

impl<'a> Pens<'a> {
    pub fn new(cad: &'a CadDocument, frozen_layers: Vec<&'a [Handle]>) -> Self {
        // Some programs save every layer as off, which then means nothing.
        let in_use = cad.entities().map(|entity| entity.common().layer.as_str()).filter(|name| !is_defpoints(name));
        let heeds_off = in_use.filter_map(|name| cad.layers.get(name)).any(|layer| !layer.flags.off);
        Self { cad, frozen_layers, heeds_off, pens: Vec::new(), frosts: Vec::new(), known: Map::default() }
    }

    /// `parent` is the pen of the reference that places the entity.
    pub fn of(&mut self, look: Look, parent: Option<usize>) -> usize {
        let key = (look.layer.to_owned(), look.linetype.to_owned(), look.weight.value(), parent);
        if let Some(&pen) = self.known.get(&key) {
            return pen;
        }
        let (pen, frost) = self.resolve(look, parent);
        self.pens.push(pen);
        self.frosts.push(frost);
        self.known.insert(key, self.pens.len() - 1);
        self.pens.len() - 1
    }

    pub fn is_off(&self, pen: usize) -> bool {
        self.pens[pen].off
    }

    pub fn is_frozen(&self, pen: usize) -> bool {
        self.frosts[pen].everywhere
    }

    pub fn frozen_within(&self, pen: usize) -> Viewports {
        self.frosts[pen].within
    }

    pub fn into_list(self) -> Vec<Pen> {
        self.pens
    }

    fn resolve(&self, look: Look, parent: Option<usize>) -> (Pen, Frost) {
        let inherited = parent.map_or(Frost::default(), |parent| self.frosts[parent]);
        let parent = parent.map(|parent| &self.pens[parent]);
        let name = parent.filter(|_| look.layer == "0").map_or(look.layer, |parent| &parent.layer);
        let layer = self.cad.layers.get(name);
        let linetype = match look.linetype.to_ascii_lowercase().as_str() {
            "" | "bylayer" => layer.map(|layer| layer.line_type.as_str()),
            "byblock" => parent.map(|parent| parent.linetype.as_str()),
            _ => Some(look.linetype),
        };
        let linetype = linetype.unwrap_or("Continuous").to_owned();
        let weight = match (look.weight, layer.map(|layer| layer.line_weight)) {
            (LineWeight::Value(weight), _) | (LineWeight::ByLayer, Some(LineWeight::Value(weight))) => Some(weight),
            (LineWeight::ByBlock, _) => parent.and_then(|parent| parent.weight),
            _ => None,
        };
        let elements = self.cad.line_types.get(&linetype).map_or(&[][..], |linetype| &linetype.elements);
        let pattern = elements.iter().map(|element| element.length).collect();
        let freezes = |frozen: &[Handle]| layer.is_some_and(|layer| frozen.contains(&layer.handle));
        let viewports = self.frozen_layers.iter().enumerate().filter(|(_, frozen)| freezes(frozen));
        let frost = Frost {
            everywhere: inherited.everywhere || layer.is_some_and(|layer| layer.flags.frozen),
            within: viewports.fold(inherited.within, |within, (i, _)| within | 1 << i),
        };
        let unplotted = layer.is_some_and(|layer| layer.flags.off && self.heeds_off || !layer.is_plottable);
        let off = frost.everywhere || unplotted || is_defpoints(name);
        (Pen { layer: name.to_owned(), linetype, pattern, weight, colour: None, off, role: None }, frost)
    }
}

/// The layer of dimensions' definition points never plots, even in versions that have no flag for that.
fn is_defpoints(layer: &str) -> bool {
    layer.eq_ignore_ascii_case("defpoints")
}
