//! Writes a sheet's outputs, and then its record.

use super::delivery::Delivery;
use super::isolate::Limits;
use super::job::Job;
use super::outputs::{Output, stem_of};
use super::record::{Key, Record};
use super::row::Row;
use super::store::Store;
use crate::cli::exit::Failure;
use crate::cli::files::part_name;
use crate::cli::options::convert_command;
use crate::cli::page::add_rivals;
use orthosolid::{Conversion, Solution};
use std::path::Path;

pub struct Results<'a> {
    pub store: &'a Store,
    pub job: &'a Job,
    /// Where the sheet is.
    pub sheet: &'a Path,
    /// Its path below the archive's root.
    pub name: &'a Path,
    /// The sheet's own name, and which of how many parts this is, if `name` is that of a part.
    pub part: Option<(&'a Path, [usize; 2])>,
    /// `None` if the next run is to try again.
    pub key: Option<Key>,
    pub broke_down_within: Option<Limits>,
}

/// Each output that was written, with its extension.
type Placed = Vec<(Output, String)>;

impl Results<'_> {
    pub fn write(self, mut conversion: Conversion) -> Result<Row, Failure> {
        let mut report = conversion.report().clone();
        report.solutions.truncate(1);
        add_rivals(&mut conversion, self.sheet, &self.job.options);
        let title = self.name.display().to_string();
        let page = conversion.review_page(&title, &convert_command(self.sheet, &self.job.flags));
        let page = page.map_err(|error| Failure::input(self.sheet, error))?;

        let ledger = Record::load(&self.store.output, self.name).map(|record| record.files).unwrap_or_default();
        let (mut delivery, mut placed) = (Delivery::new(self.store, &stem_of(self.name), ledger), Placed::new());
        let earlier = self.offer_solids(conversion.solutions().first(), &mut delivery, &mut placed)?;
        self.offer_partial(conversion.partial(), &mut delivery, &mut placed)?;
        let partial = report.partial.iter_mut().map(|partial| (&mut partial.measures, Output::Partial));
        for (entry, step) in report.solutions.iter_mut().map(|entry| (entry, Output::Step)).chain(partial) {
            let file_name = |wanted| {
                let (_, extension) = placed.iter().find(|(output, _)| *output == wanted)?;
                Some(delivery.path(extension).file_name()?.to_string_lossy().into_owned())
            };
            (entry.step, entry.stl) = (file_name(step), file_name(Output::Stl));
        }
        report.sheet = Some(title);
        let texts = [
            (Output::Page, Some(page)),
            (Output::Thumbnail, conversion.thumbnail()),
            (Output::Report, Some(report.to_json())),
        ];
        for (output, text) in texts.into_iter().filter_map(|(output, text)| Some((output, text?))) {
            placed.extend(delivery.offer(output.extension(), text.into())?.map(|extension| (output, extension)));
        }
        delivery.withdraw_rest(&Output::ALL.map(Output::extension))?;

        let row = Row { kept: delivery.kept(), earlier, ..Row::new(self.name, &report, &placed) };
        let row = self.part.into_iter().fold(row, |row, (sheet_name, part)| row.of_part(sheet_name, part));
        let files = delivery.carry_out(|files| {
            let row = Row::failed(self.name, "the run was stopped while it wrote the results".to_owned());
            Record::unfinished(row, files).save(self.store, self.name)
        })?;
        let record =
            Record { key: self.key, broke_down_within: self.broke_down_within, ..Record::unfinished(row, files) };
        record.save(self.store, self.name)?;
        Ok(record.row)
    }

    /// An audit leaves that of an earlier run alone.
    fn offer_partial(
        &self,
        partial: Option<&Solution>,
        delivery: &mut Delivery,
        placed: &mut Placed,
    ) -> Result<(), Failure> {
        let extension = Output::Partial.extension();
        if let Some(partial) = partial.filter(|_| self.job.partial) {
            let step = partial
                .step(&format!("{} (partial)", part_name(self.name)))
                .map_err(|error| Failure::input(self.sheet, error))?;
            placed.extend(delivery.offer(extension, step.into())?.map(|extension| (Output::Partial, extension)));
        } else if !self.job.step {
            delivery.leave(extension);
        }
        Ok(())
    }

    /// A solid that was not asked for stays a result if it is still right. An audit leaves even the others
    /// alone, and they are returned.
    fn offer_solids(
        &self,
        solution: Option<&Solution>,
        delivery: &mut Delivery,
        placed: &mut Placed,
    ) -> Result<Vec<Output>, Failure> {
        let (name, mut earlier) = (part_name(self.name), Vec::new());
        for (output, is_wanted) in [(Output::Step, self.job.step), (Output::Stl, self.job.stl)] {
            let extension = output.extension();
            let export = |solution: &Solution| match output {
                Output::Stl => solution.stl(&name),
                _ => solution.step(&name).map(Vec::from),
            };
            let content = solution.filter(|_| is_wanted || delivery.is_taken(extension)).map(export).transpose();
            match content.map_err(|error| Failure::input(self.sheet, error))? {
                Some(content) if is_wanted || delivery.holds(extension, &content) => {
                    placed.extend(delivery.offer(extension, content)?.map(|extension| (output, extension)));
                }
                _ if self.job.step => {}
                _ => {
                    earlier.extend(delivery.is_taken(extension).then_some(output));
                    delivery.leave(extension);
                }
            }
        }
        Ok(earlier)
    }
}
