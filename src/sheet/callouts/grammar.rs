//! What a hole callout says. A depth, an angle or a side goes with the last size before it.

use super::phrases::{Phrase, phrases};
use super::thread::Thread;
use super::tokens::{Length, tokens};
use super::vocabulary::Word;
use crate::sheet::HoleDepth;
use std::f64::consts::PI;

/// Lengths are millimetres and angles radians.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct HoleCallout {
    pub count: Option<usize>,
    pub typical: bool,
    pub bore: Option<Length>,
    pub depth: HoleDepth,
    /// The 6 of `Ø20x6`: a depth (ISO 15786), a count or a width, as only the lines can tell.
    pub times: Option<(Length, Option<usize>)>,
    pub point_angle: Option<f64>,
    pub has_fit: bool,
    pub thread: Option<Thread>,
    pub thread_depth: Option<f64>,
    pub recesses: Vec<Recess>,
    pub side: Side,
    pub equally_spaced: bool,
    pub pitch_circle: Option<Length>,
    /// Whether it is of a hole and not a shank, if a word, a fit or a thread's class tells.
    pub inside: Option<bool>,
    /// How many words are not a callout's.
    pub unknown_words: usize,
    /// Whether a figure or a word for shape has no place in the grammar, or its place is a guess.
    pub garbled: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Side {
    #[default]
    Unstated,
    Near,
    Far,
    Both,
}

/// A counterbore, a spotface or a countersink.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Recess {
    pub conical: bool,
    pub diameter: Option<Length>,
    pub depth: Option<f64>,
    /// The full angle.
    pub angle: Option<f64>,
    pub side: Side,
}

/// What the last size was of.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Bore,
    Thread,
    Recess,
    /// A second diameter whose sign is missing. What follows tells its kind.
    UnnamedRecess,
    PitchCircle,
}

/// No callout is longer. It bounds the work on a page of prose.
const MOST_LETTERS: usize = 400;

impl HoleCallout {
    /// `unit` is the millimetres that a figure stands for.
    pub fn parse(text: &str, unit: f64) -> Self {
        let text: String = text.chars().take(MOST_LETTERS).collect();
        let phrases = phrases(&tokens(&text, unit));
        let mut callout = Self::default();
        let mut subject = Subject::Bore;
        for at in 0..phrases.len() {
            subject = callout.take(&phrases, at, subject);
        }
        callout.check();
        callout
    }

    pub fn has_size(&self) -> bool {
        self.bore.is_some() || self.thread.is_some() || self.recesses.iter().any(|recess| recess.diameter.is_some())
    }

    /// Whether it says what the lines of an end view do not.
    pub fn tells_shape(&self) -> bool {
        self.depth != HoleDepth::Unstated || self.thread_depth.is_some() || !self.recesses.is_empty()
    }

    /// Whether it says more than a dimension of a diameter does.
    pub fn is_more_than_a_size(&self) -> bool {
        let counted = self.count.is_some() || self.times.is_some() || self.typical || self.equally_spaced;
        self.tells_shape() || self.thread.is_some() || self.has_size() && counted
    }

    /// The largest diameter that it names.
    pub fn width(&self) -> f64 {
        let sizes = self.recesses.iter().filter_map(|recess| recess.diameter).chain(self.bore).map(|size| size.mm);
        sizes.chain(self.thread.as_ref().map(|thread| thread.major)).fold(0.0, f64::max)
    }

    /// Whether the bore may be drawn at this diameter.
    pub fn admits_bore(&self, diameter: f64, slack: f64) -> bool {
        self.bore.is_some_and(|bore| bore.is(diameter, slack))
            || self.thread.as_ref().is_some_and(|thread| thread.admits(diameter))
    }

    /// Whether any part of the hole may be drawn at this diameter.
    pub fn admits(&self, diameter: f64, slack: f64) -> bool {
        let mut recesses = self.recesses.iter().filter_map(|recess| recess.diameter);
        self.admits_bore(diameter, slack) || recesses.any(|size| size.is(diameter, slack))
    }

    fn take(&mut self, phrases: &[Phrase], at: usize, subject: Subject) -> Subject {
        let (before, after) = (&phrases[..at], &phrases[at + 1..]);
        match &phrases[at] {
            Phrase::Count(count) => self.garbled |= self.count.replace(*count).is_some_and(|other| other != *count),
            Phrase::Diameter(size, word) => return self.take_diameter(*size, *word),
            Phrase::Thread(thread) if is_of_a_screw(before, after) || self.is_cleared(thread, after) => {}
            Phrase::Thread(thread) => {
                self.inside = thread.inside.or(self.inside);
                self.garbled |= self.thread.replace(thread.clone()).is_some();
                return Subject::Thread;
            }
            Phrase::Depth(depth) => self.take_depth(depth.mm, subject),
            Phrase::DrillDepth(depth) if subject == Subject::Recess => self.take_depth(depth.mm, subject),
            Phrase::DrillDepth(depth) => self.take_depth(depth.mm, Subject::Bore),
            Phrase::Times(figure, count) => self.take_times(*figure, *count, before, subject),
            Phrase::Angle(angle) => self.take_angle(*angle, phrases, at, subject),
            Phrase::Chamfer(leg, angle) if self.has_size() => {
                let (depth, angle) = (Some(*leg), Some(2.0 * angle));
                if !self.recesses.last().is_some_and(|last| last.conical && last.diameter.is_none()) {
                    self.recesses.push(Recess::default());
                }
                self.change_recess(|last| *last = Recess { conical: true, depth, angle, ..Recess::default() });
                return Subject::Recess;
            }
            Phrase::Fit(of_hole) => (self.inside, self.has_fit) = (Some(*of_hole), true),
            Phrase::Word(word) => return self.take_word(*word, subject),
            Phrase::Bare(figure) => return self.take_bare(*figure, after, subject),
            Phrase::Chamfer(..) | Phrase::Unknown => self.unknown_words += 1,
        }
        subject
    }

    /// `Ø4.5 THRU, M4 CSK` names the screw that the recess is for, since the bore is too wide to be tapped.
    fn is_cleared(&self, thread: &Thread, after: &[Phrase]) -> bool {
        let names_recess = matches!(after.first(), Some(Phrase::Word(Word::Counterbore | Word::Countersink)));
        self.bore.is_some_and(|bore| bore.mm > thread.major) && (names_recess || !self.recesses.is_empty())
    }

    fn change_recess(&mut self, change: impl FnOnce(&mut Recess)) {
        self.recesses.last_mut().map(change);
    }

    fn take_diameter(&mut self, size: Length, word: Option<Word>) -> Subject {
        let recess = Recess { conical: word == Some(Word::Countersink), diameter: Some(size), ..Recess::default() };
        let is_wider = self.thread.as_ref().is_some_and(|thread| size.mm > thread.major);
        match word {
            Some(Word::PitchCircle) => {
                self.pitch_circle = Some(size);
                Subject::PitchCircle
            }
            None if self.bore.is_none() && !is_wider => {
                self.bore = Some(size);
                Subject::Bore
            }
            // `Ø7.2 ↧6, Ø4.2 THRU` goes from the mouth inwards.
            None if let (Some(mouth), HoleDepth::Blind(depth)) = (self.bore, self.depth)
                && size.mm < mouth.mm
                && self.thread.is_none() =>
            {
                self.recesses.push(Recess { diameter: Some(mouth), depth: Some(depth), ..Recess::default() });
                (self.bore, self.depth) = (Some(size), HoleDepth::Unstated);
                Subject::Bore
            }
            // `6X Ø5 EQUALLY SPACED ON Ø40`
            None if self.equally_spaced && self.pitch_circle.is_none() => {
                self.take_diameter(size, Some(Word::PitchCircle))
            }
            _ => {
                self.recesses.push(recess);
                if word.is_some() { Subject::Recess } else { Subject::UnnamedRecess }
            }
        }
    }

    fn take_depth(&mut self, depth: f64, subject: Subject) {
        let taken = match (subject, self.recesses.last_mut()) {
            (Subject::Thread, _) => self.thread_depth.replace(depth).is_some(),
            (Subject::Recess | Subject::UnnamedRecess, Some(recess)) => recess.depth.replace(depth).is_some(),
            _ => std::mem::replace(&mut self.depth, HoleDepth::Blind(depth)) != HoleDepth::Unstated,
        };
        self.garbled |= taken;
    }

    fn take_times(&mut self, figure: Length, count: Option<usize>, before: &[Phrase], subject: Subject) {
        match before.last() {
            Some(Phrase::Diameter(..) | Phrase::Fit(_)) if subject == Subject::Bore => {
                self.times = Some((figure, count))
            }
            Some(Phrase::Diameter(..) | Phrase::Thread(_)) => self.take_depth(figure.mm, subject),
            _ if count.is_some() && self.count.is_none() => self.count = count,
            _ => self.garbled = true,
        }
    }

    fn take_angle(&mut self, angle: f64, phrases: &[Phrase], at: usize, subject: Subject) {
        /// Drills are ground to 118° or 135°, and to no less than this for soft materials.
        const SHARPEST_POINT: f64 = PI / 2.0;
        let beside = |wanted: &dyn Fn(&Phrase) -> bool| {
            phrases[at.saturating_sub(1)..phrases.len().min(at + 2)].iter().any(wanted)
        };
        let is_cone = |phrase: &Phrase| {
            matches!(phrase, Phrase::Diameter(_, Some(Word::Countersink)) | Phrase::Word(Word::Countersink))
        };
        let open_cone = self.recesses.last().is_some_and(|last| last.conical && last.angle.is_none());
        if beside(&|phrase| *phrase == Phrase::Word(Word::Point)) {
            self.point_angle = Some(angle);
        } else if subject == Subject::UnnamedRecess
            || subject == Subject::Recess && (open_cone || beside(&is_sized_recess))
        {
            self.change_recess(|last| (last.conical, last.angle) = (true, Some(angle)));
        } else if phrases.get(at + 1).is_some_and(is_cone) {
            // `82° CSK Ø10`: `check` joins it to the recess that follows.
            self.recesses.push(Recess { conical: true, angle: Some(angle), ..Recess::default() });
        } else if self.count.is_some_and(|count| (count as f64 * angle - 2.0 * PI).abs() < 1e-3) {
            self.equally_spaced = true;
        } else if matches!(self.depth, HoleDepth::Blind(_)) && angle >= SHARPEST_POINT {
            self.point_angle = Some(angle);
        } else {
            self.garbled = true;
        }
    }

    fn take_word(&mut self, word: Word, subject: Subject) -> Subject {
        match word {
            Word::Through => {
                self.garbled |= matches!(self.depth, HoleDepth::Blind(_));
                self.depth = HoleDepth::Through;
            }
            // `⌴Ø8 ↧4.6 CBORE FAR SIDE` names its recess twice.
            Word::Counterbore | Word::Countersink
                if subject == Subject::Recess
                    && self.recesses.last().is_some_and(|last| last.conical == (word == Word::Countersink)) => {}
            Word::Counterbore | Word::Countersink => {
                self.recesses.push(Recess { conical: word == Word::Countersink, ..Recess::default() });
                return Subject::Recess;
            }
            Word::NearSide => self.take_side(Side::Near, subject),
            Word::FarSide => self.take_side(Side::Far, subject),
            Word::BothSides => self.take_side(Side::Both, subject),
            Word::FlatBottom => self.point_angle = Some(PI),
            Word::Typical => self.typical = true,
            Word::EquallySpaced => self.equally_spaced = true,
            Word::Outside => self.inside = Some(false),
            Word::Holes | Word::Drill => self.inside = self.inside.or(Some(true)),
            Word::Deep | Word::DepthSign => self.garbled = true,
            _ => {}
        }
        subject
    }

    fn take_side(&mut self, side: Side, subject: Subject) {
        match subject {
            Subject::Recess | Subject::UnnamedRecess => self.change_recess(|last| last.side = side),
            _ => self.side = side,
        }
    }

    /// A sign may be lost, where it is drawn with strokes or set in a font that is not known.
    fn take_bare(&mut self, figure: Length, after: &[Phrase], subject: Subject) -> Subject {
        let tells_shape = matches!(after.first(), Some(Phrase::Word(Word::Through) | Phrase::Depth(_)));
        if self.bore.is_none() && tells_shape {
            return self.take_diameter(figure, None);
        }
        if self.has_size() && self.unknown_words == 0 && (self.thread.is_some() || subject != Subject::Bore) {
            self.take_depth(figure.mm, subject);
        }
        self.garbled = true;
        subject
    }

    fn check(&mut self) {
        self.recesses.dedup_by(|next, first| {
            let is_angle_alone = first.conical && next.conical && first.diameter.is_none();
            let joins = is_angle_alone && first.depth.is_none() && next.angle.is_none();
            if joins {
                *first = Recess { angle: first.angle, ..*next };
            }
            joins
        });
        let bore = self.bore.map_or(0.0, |bore| bore.mm);
        let is_sound = |recess: &Recess| {
            recess.diameter.is_none_or(|size| size.mm > bore)
                && recess.angle.is_none_or(|angle| angle > 0.0 && angle < PI)
        };
        let count = self.recesses.len();
        self.recesses.retain(is_sound);
        self.garbled |= self.recesses.len() < count || self.point_angle.is_some_and(|angle| angle <= 0.0 || angle > PI);
        self.point_angle = self.point_angle.filter(|angle| *angle > 0.0 && *angle <= PI);
    }
}

impl Length {
    pub fn is(self, drawn: f64, slack: f64) -> bool {
        (self.mm - drawn).abs() <= self.play + slack
    }
}

fn is_sized_recess(phrase: &Phrase) -> bool {
    matches!(phrase, Phrase::Diameter(_, Some(Word::Counterbore)))
}

fn is_of_a_screw(before: &[Phrase], after: &[Phrase]) -> bool {
    let mut last_two = before.iter().rev().take(2);
    last_two.any(|phrase| *phrase == Phrase::Word(Word::ToSuit))
        || after.iter().take(3).any(|phrase| *phrase == Phrase::Word(Word::Screw))
}

#[cfg(test)]
mod tests;
