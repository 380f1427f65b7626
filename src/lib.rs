//! Turns 2D engineering sheets (DXF, DWG) into exact STEP solids.

mod export;
mod finding;
mod geom;
mod project;
mod reconstruct;
mod repair;
mod sheet;
mod solid;
