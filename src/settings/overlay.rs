//! The settings of one sheet: laid over those of its archive, and written back to their file.

use super::Settings;
use std::fmt::Write;

impl Settings {
    /// Takes every value that `upper` sets. Its roles and lines add to these, and its view regions replace them.
    pub fn overlay(&mut self, upper: Self) {
        self.units = upper.units.or(self.units);
        self.scale = upper.scale.or(self.scale);
        self.projection = upper.projection.or(self.projection);
        self.tolerance = upper.tolerance.or(self.tolerance);
        self.thickness = upper.thickness.or(self.thickness);
        self.prefer = upper.prefer.or(self.prefer);
        self.list_undimensioned |= upper.list_undimensioned;
        for (roles, given) in [(&mut self.layers, upper.layers), (&mut self.linetypes, upper.linetypes)] {
            // CAD systems ignore the case of names.
            roles.retain(|name, _| given.keys().all(|other| other.to_uppercase() != name.to_uppercase()));
            roles.extend(given);
        }
        if !upper.views.is_empty() {
            self.views = upper.views;
        }
        self.lines.extend(upper.lines);
        self.added_lines.extend(upper.added_lines);
        self.ignored_texts.extend(upper.ignored_texts);
        self.ignored_hatching.extend(upper.ignored_hatching);
        if upper.part.is_some() || upper.one_part {
            (self.part, self.one_part) = (upper.part, upper.one_part);
        }
        self.solid = upper.solid.or(self.solid.take());
    }

    /// The text of a settings file that holds just what is set, with a row for each view and each line.
    pub fn to_toml(&self) -> String {
        let mut table = toml::Table::try_from(self).expect("settings hold nothing that TOML lacks");
        table.remove("version");
        let (mut plain, mut lists) = (format!("version = {}\n", self.version), String::new());
        for (key, value) in table {
            let _ = match value {
                toml::Value::Array(items) if items.is_empty() => Ok(()),
                toml::Value::Table(roles) if roles.is_empty() => Ok(()),
                toml::Value::Array(items) => {
                    let rows: String = items.iter().map(|item| format!("  {item},\n")).collect();
                    writeln!(lists, "{key} = [\n{rows}]")
                }
                _ => writeln!(plain, "{key} = {value}"),
            };
        }
        plain + &lists
    }

    /// Without what refers to a place on the sheet or to a solid.
    pub(crate) fn without_places(&self) -> Self {
        let (views, lines, added_lines, ignored_texts, ignored_hatching, solid) = Default::default();
        Self { views, lines, added_lines, ignored_texts, ignored_hatching, solid, ..self.clone() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::{LineRole, Units};

    const SHEET: &str = r#"
        scale = "1:3"
        part = 2
        ignored-texts = [[4, 2.5]]
        solid = "00ff00ff00ff00ff"
        layers = { "a \"b\"" = "ignore", PH = "visible" }
        views = [{ name = "front", region = [0, 0, 10, 5] }]
        lines = [{ role = "ignore", from = [0, 0], to = "1.5, 0" }]
        added-lines = [{ role = "hidden", from = [1, 0], to = [1, 0], via = [3, 0] }]
    "#;

    #[test]
    fn a_sheets_settings_win_and_leave_the_rest() {
        let mut settings =
            Settings::from_toml("units = 'in'\nscale = 2\nlayers = { ph = 'hidden', c = 'centre' }").unwrap();
        settings.overlay(Settings::from_toml(SHEET).unwrap());
        assert_eq!((settings.units, settings.scale), (Some(Units::Inch), Some(1.0 / 3.0)));
        assert_eq!(["Ph", "c"].map(|layer| settings.role(layer, "")), [LineRole::Visible, LineRole::Centre].map(Some));
        assert_eq!((settings.views.len(), settings.lines[0].to, settings.added_lines.len()), (1, [1.5, 0.0], 1));
    }

    #[test]
    fn what_is_written_reads_the_same() {
        let settings = Settings::from_toml(SHEET).unwrap();
        assert_eq!(Settings::from_toml(&settings.to_toml()), Ok(settings));
        assert_eq!(Settings::default().to_toml(), "version = 1\n");
    }
}
