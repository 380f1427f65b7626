//! Finds and adds layers, linetypes and block records.

use super::dxf::{Dxf, RecordId, Run};
use super::groups::{FLAGS, Group, LINETYPE, NAME, OWNER, Record};

const COLOUR: i32 = 62;
/// A layer's plot style and material. AutoCAD refuses a layer that lacks them where others have them.
const LAYER_LINKS: [i32; 2] = [390, 347];

impl<'a> Dxf<'a> {
    pub fn table(&self, kind: &str) -> Option<Run> {
        self.run("TABLE", kind.as_bytes(), &["ENDTAB", "TABLE", "ENDSEC"])
    }

    pub fn entry(&self, kind: &str, name: &str) -> Option<RecordId> {
        let plain = |name: &str| self.dialect.decode(&self.dialect.encode(name)).to_lowercase();
        let name = plain(name);
        self.table(kind)?
            .members
            .into_iter()
            .find(|id| self.dialect.decode(self[*id].text(NAME)).to_lowercase() == name)
    }

    /// The name as the file spells it.
    pub fn spelling(&self, kind: &str, name: &str) -> Vec<u8> {
        self.entry(kind, name).map_or_else(|| self.dialect.encode(name), |id| self[id].text(NAME).to_vec())
    }

    /// Leaves a layer of that name as it is.
    pub fn provide_layer(&mut self, name: &str, colour: i64) {
        if self.entry("LAYER", name).is_none() {
            let mut groups =
                vec![Group::whole(COLOUR, colour), Group::new(LINETYPE, self.spelling("LTYPE", "CONTINUOUS"))];
            if let Some(&other) = self.table("LAYER").as_ref().and_then(|table| table.members.first()) {
                groups.extend(LAYER_LINKS.iter().filter_map(|code| self[other].get(*code).cloned()));
            }
            self.add_new_entry("LAYER", "AcDbLayerTableRecord", name, groups);
        }
    }

    /// The name of a linetype with dashes of this length on the sheet.
    pub fn provide_dashes(&mut self, length: f64) -> &'static str {
        let name = "ORTHOSOLID-HIDDEN";
        if self.entry("LTYPE", name).is_none() {
            let scale = self.variable("$LTSCALE").and_then(Group::as_number).filter(|scale| *scale > 0.0);
            let dash = length / scale.unwrap_or(1.0);
            let mut groups = vec![Group::new(3, "Hidden"), Group::whole(72, i64::from(b'A')), Group::whole(73, 2)];
            groups.push(self.dialect.real(40, 1.5 * dash));
            for element in [dash, -dash / 2.0] {
                groups.push(self.dialect.real(49, element));
                groups.extend(self.dialect.has_subclasses.then(|| Group::whole(74, 0)));
            }
            self.add_new_entry("LTYPE", "AcDbLinetypeTableRecord", name, groups);
        }
        name
    }

    fn add_new_entry(&mut self, kind: &str, subclass: &str, name: &str, rest: Vec<Group<'a>>) {
        let table = self.table(kind).unwrap_or_else(|| self.add_table(kind));
        let mut groups = Vec::from_iter(self.handle_group());
        let owner = self[table.start].handle().filter(|_| self.dialect.has_subclasses);
        groups.extend(owner.map(|owner| Group::link(OWNER, owner)));
        groups.extend(self.subclasses(&["AcDbSymbolTableRecord", subclass]));
        groups.extend([Group::new(NAME, name), Group::whole(FLAGS, 0)].into_iter().chain(rest));
        self.add_entry(&table, Record::new(kind, groups));
    }

    pub fn add_entry(&mut self, table: &Run, entry: Record<'a>) {
        self.insert_before(table.end, entry);
        // A table says how many entries it has at most.
        let count = table.members.len() + 1;
        if self[table.start].number(FLAGS) < count as f64 {
            self[table.start].replace(Group::whole(FLAGS, count as i64));
        }
    }

    fn add_table(&mut self, kind: &str) -> Run {
        let section = self.section("TABLES").unwrap_or_else(|| self.add_table_section());
        // Linetypes must come before the layers that use them.
        let next = self.table("LAYER").map_or(section.end, |layers| layers.start);
        let mut groups = vec![Group::new(NAME, kind)];
        if self.dialect.has_subclasses {
            groups.extend(self.handle_group().into_iter().chain(self.subclasses(&["AcDbSymbolTable"])));
        }
        groups.push(Group::whole(FLAGS, 0));
        self.add_run(next, Record::new("TABLE", groups), "ENDTAB")
    }

    fn add_table_section(&mut self) -> Run {
        let next = self.section("BLOCKS").map_or(self.entities().start, |blocks| blocks.start);
        self.add_run(next, Record::new("SECTION", [Group::new(NAME, "TABLES")]), "ENDSEC")
    }

    fn add_run(&mut self, next: RecordId, opening: Record<'a>, closing: &str) -> Run {
        let start = self.insert_before(next, opening);
        Run { start, members: Vec::new(), end: self.insert_before(next, Record::new(closing, [])) }
    }
}
