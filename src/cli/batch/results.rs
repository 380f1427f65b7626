//! Writes a sheet's outputs, and then its record.

use super::delivery::Delivery;
use super::isolate::Limits;
use super::job::Job;
use super::outputs::{Output, stem_of};
use super::record::{Key, Record};
use super::row::Row;
use super::store::Store;
use crate::cli::exit::Failure;
use crate::cli::files::{part_name, portable};
use crate::cli::page::add_rivals;
use crate::cli::quoting::{BESIDE_THE_PAGE, convert_command};
use orthosolid::{Conversion, Redrawing, Settings, Solution, Status};
use std::path::Path;

pub struct Results<'a> {
    pub store: &'a Store,
    pub job: &'a Job,
    /// That of the job without the sheet's own settings.
    pub recipe: &'a str,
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
        let title = portable(self.name);
        let flags = [&self.job.flags[..], &BESIDE_THE_PAGE.map(str::to_owned)].concat();
        let page = conversion.review_page(&title, &convert_command(self.sheet, &flags));
        let page = page.map_err(|error| Failure::input(self.sheet, error))?;

        let ledger = Record::load(&self.store.output, self.name).map(|record| record.files).unwrap_or_default();
        let (mut delivery, mut placed) = (Delivery::new(self.store, &stem_of(self.name), ledger), Placed::new());
        let earlier = self.offer_solids(conversion.solutions().first(), &mut delivery, &mut placed)?;
        self.offer_partial(conversion.partial(), &mut delivery, &mut placed)?;
        let remarks = self.offer_fixed(&conversion, &mut delivery, &mut placed)?;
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

        let corrected = self.key.as_ref().is_some_and(|key| key.settings.is_some());
        let row = Row { kept: delivery.kept(), earlier, corrected, remarks, ..Row::new(self.name, &report, &placed) };
        let files = delivery.carry_out(|files| {
            let row = Row::failed(self.name, "the run was stopped while it wrote the results".to_owned());
            Record::unfinished(row.of_part(self.part), files, self.recipe).save(self.store, self.name)
        })?;
        let record =
            Record::unfinished(row.of_part(self.part), files, self.recipe).finished(self.key, self.broke_down_within);
        record.save(self.store, self.name)?;
        Ok(record.row)
    }

    /// Only a sheet that has something to mend gets one. Gives what there is to say about it.
    fn offer_fixed(
        &self,
        conversion: &Conversion,
        delivery: &mut Delivery,
        placed: &mut Placed,
    ) -> Result<Vec<String>, Failure> {
        let Settings { lines, added_lines, .. } = &self.job.options.settings;
        let has_faults = conversion.status() == Status::Repaired || !lines.is_empty() || !added_lines.is_empty();
        if !self.job.fixed || !has_faults || conversion.status() == Status::Failed {
            return Ok(Vec::new());
        }
        let name = format!("{}.{}", portable(self.name), Output::Fixed.extension());
        let Redrawing { dxf, done, warnings, .. } = match conversion.mend() {
            Ok(redrawing) => redrawing,
            Err(error) => return Ok(vec![format!("{name} was not written: {error}")]),
        };
        if done.is_empty() {
            return Ok(Vec::new());
        }
        placed.extend(delivery.offer(Output::Fixed.extension(), dxf)?.map(|extension| (Output::Fixed, extension)));
        Ok(warnings.iter().map(|warning| format!("{name}: {warning}")).collect())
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
