//! Turns 2D engineering sheets (DXF, DWG) into exact STEP solids.

mod export;
mod finding;
mod geom;
mod project;
mod read;
mod reconstruct;
mod repair;
mod settings;
mod sheet;
mod solid;
