//! Typed access to an entity's attributes. Whatever is amiss becomes an error that names the entity.

use super::ImportError;
use super::syntax::{Entity, Record, Value};
use std::collections::BTreeMap;

pub type Result<T> = std::result::Result<T, ImportError>;

/// One record of an entity.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub id: u64,
    record: &'a Record,
    file: &'a BTreeMap<u64, Entity>,
}

impl<'a> Node<'a> {
    /// Every record of the file.
    pub fn all(file: &'a BTreeMap<u64, Entity>) -> impl Iterator<Item = Self> {
        file.iter().flat_map(move |(&id, entity)| entity.iter().map(move |record| Self { id, record, file }))
    }

    pub fn kind(&self) -> &'a str {
        &self.record.kind
    }

    /// The entity's record of this kind, if it has one.
    pub fn as_kind(&self, kind: &str) -> Option<Self> {
        self.records().find(|node| node.kind() == kind)
    }

    /// The record that lists the items, if this one says that the entity is a shape representation.
    pub fn as_shape(&self) -> Option<Self> {
        let is_shape = self.kind().ends_with("SHAPE_REPRESENTATION") && !self.kind().starts_with("CONTEXT_DEPENDENT");
        if self.is_complex() {
            self.as_kind("REPRESENTATION").filter(|_| self.kind() == "SHAPE_REPRESENTATION")
        } else {
            is_shape.then_some(*self)
        }
    }

    pub fn records(&self) -> impl Iterator<Item = Self> {
        self.file[&self.id].iter().map(move |record| Self { record, ..*self })
    }

    pub fn is_complex(&self) -> bool {
        self.file[&self.id].len() > 1
    }

    pub fn malformed(&self) -> ImportError {
        ImportError::Malformed { id: self.id, kind: self.kind().to_owned() }
    }

    pub fn node(&self, position: usize) -> Result<Self> {
        self.record.values.get(position).and_then(|value| self.follow(value)).ok_or_else(|| self.malformed())
    }

    pub fn nodes(&self, position: usize) -> Result<Vec<Self>> {
        self.list(position, |value| self.follow(value))
    }

    pub fn number(&self, position: usize) -> Result<f64> {
        self.record.values.get(position).and_then(number).ok_or_else(|| self.malformed())
    }

    pub fn numbers(&self, position: usize) -> Result<Vec<f64>> {
        self.list(position, number)
    }

    pub fn word(&self, position: usize) -> Option<&'a str> {
        if let Some(Value::Word(word)) = self.record.values.get(position) { Some(word) } else { None }
    }

    pub fn flag(&self, position: usize) -> Result<bool> {
        self.word(position).map(|word| word != "F").ok_or_else(|| self.malformed())
    }

    fn list<T>(&self, position: usize, item: impl Fn(&'a Value) -> Option<T>) -> Result<Vec<T>> {
        let Some(Value::List(values)) = self.record.values.get(position) else { return Err(self.malformed()) };
        values.iter().map(item).collect::<Option<_>>().ok_or_else(|| self.malformed())
    }

    fn follow(&self, value: &Value) -> Option<Self> {
        let &Value::Reference(id) = value else { return None };
        Some(Self { id, record: self.file.get(&id)?.first()?, file: self.file })
    }
}

fn number(value: &Value) -> Option<f64> {
    if let Value::Number(number) = value { Some(*number) } else { None }
}
