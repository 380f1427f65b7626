//! Gives each figure of a callout the word that goes with it, which may stand before or after.

use super::thread::Thread;
use super::tokens::{Length, Token};
use super::vocabulary::Word;

#[derive(Clone, Debug, PartialEq)]
pub enum Phrase {
    Count(usize),
    /// With the word that says what it is the diameter of, if one does.
    Diameter(Length, Option<Word>),
    Depth(Length),
    /// A depth that is said to be the drill's, not the thread's.
    DrillDepth(Length),
    /// A figure after `x`, with its value as a count.
    Times(Length, Option<usize>),
    Angle(f64),
    /// Its leg along the hole, and its angle to the axis.
    Chamfer(f64, f64),
    Thread(Thread),
    Fit(bool),
    Word(Word),
    /// A figure with no word.
    Bare(Length),
    Unknown,
}

pub fn phrases(tokens: &[Token]) -> Vec<Phrase> {
    let (mut phrases, mut rest) = (Vec::new(), tokens);
    while !rest.is_empty() {
        let (phrase, length) = phrase_at(rest, &phrases);
        phrases.extend(phrase);
        rest = &rest[length..];
    }
    name_diameters(&mut phrases);
    phrases
}

fn phrase_at(tokens: &[Token], before: &[Phrase]) -> (Option<Phrase>, usize) {
    use Token::{Angle, Dash, Figure, Slash, Word as W};
    use Word::*;
    let sized = before.iter().any(|phrase| matches!(phrase, Phrase::Diameter(..) | Phrase::Thread(_)));
    let after_thread = matches!(before, [.., Phrase::Thread(_), Phrase::Times(..)]);
    let (phrase, length) = match tokens {
        [W(DiameterSign), Figure(size, _), W(Diameter), ..] => (Phrase::Diameter(*size, None), 3),
        [W(DiameterSign | Diameter), Figure(size, _), ..] => (Phrase::Diameter(*size, None), 2),
        [W(Holes | Drill), W(DepthSign | Deep), Figure(depth, _), ..] => (Phrase::DrillDepth(*depth), 3),
        [W(Drill), Figure(depth, _), W(Deep), ..] if sized => (Phrase::DrillDepth(*depth), 3),
        [W(DepthSign | Deep), Figure(depth, _), ..] => (Phrase::Depth(*depth), 2),
        [Figure(size, _), W(Deep), Figure(..), ..] if !is_depth_first(&tokens[2..], before) => (Phrase::Bare(*size), 1),
        [Figure(depth, _), W(Deep), ..] => (Phrase::Depth(*depth), 2),
        [Figure(depth, _), W(DepthSign)] if sized => (Phrase::Depth(*depth), 2),
        [Figure(size, _), W(Diameter), ..] => (Phrase::Diameter(*size, None), 2),
        [Figure(_, Some(count)), W(Drill), W(DiameterSign), ..] => (Phrase::Count(*count), 1),
        [Figure(size, _), W(Drill), ..] => (Phrase::Diameter(*size, None), 1),
        [W(Drill), Figure(size, _), ..] => (Phrase::Diameter(*size, None), 2),
        [Figure(leg, _), W(Times), Angle(angle), ..] if !names_a_recess(before) && *angle < 60_f64.to_radians() => {
            (Phrase::Chamfer(leg.mm, *angle), 3)
        }
        [Figure(_, Some(count)), W(Holes | Places | EquallySpaced), ..] => (Phrase::Count(*count), 1),
        [Figure(_, Some(count)), W(Times) | Dash, ..] if !sized => (Phrase::Count(*count), 2),
        [Figure(_, Some(count)), W(Times)] => (Phrase::Count(*count), 2),
        [W(Times), Figure(..), W(Deep | Diameter | Holes | Places | Times), ..] => return (None, 1),
        [W(Times), Figure(figure, count), ..] => (Phrase::Times(*figure, *count), 2),
        [Slash, Figure(depth, _), ..] if after_thread => (Phrase::DrillDepth(*depth), 2),
        [Figure(figure, _), ..] => (Phrase::Bare(*figure), 1),
        [Angle(angle), ..] => (Phrase::Angle(*angle), 1),
        [Token::Chamfer(leg), ..] => (Phrase::Chamfer(*leg, 45_f64.to_radians()), 1),
        [Token::Thread(thread), ..] => (Phrase::Thread(thread.clone()), 1),
        [Token::Fit(of_hole), ..] => (Phrase::Fit(*of_hole), 1),
        [W(Times | Filler | DiameterSign | Diameter | Places) | Dash | Slash, ..] | [] => return (None, 1),
        [W(word), ..] => (Phrase::Word(*word), 1),
        [Token::Unknown, ..] => (Phrase::Unknown, 1),
    };
    (Some(phrase), length)
}

/// Of the figures round a word for depth, the first is the depth if the second has a word of its own.
fn is_depth_first(second: &[Token], before: &[Phrase]) -> bool {
    use Word::*;
    let has_word = matches!(second, [_, Token::Word(Holes | Places | Times | Diameter | Drill | Deep), ..]);
    has_word && !matches!(before.last(), None | Some(Phrase::Count(_)))
}

fn names_a_recess(before: &[Phrase]) -> bool {
    matches!(before.last(), Some(Phrase::Word(Word::Counterbore)))
}

/// A word for a recess or a pitch circle goes with the larger of the diameters beside it.
fn name_diameters(phrases: &mut Vec<Phrase>) {
    let mut at = 0;
    while at < phrases.len() {
        if let Phrase::Word(word @ (Word::Counterbore | Word::Countersink | Word::PitchCircle)) = phrases[at]
            && let Some((i, size)) = diameter_beside(phrases, at)
        {
            phrases[i] = Phrase::Diameter(size, Some(word));
            phrases.remove(at);
        } else {
            at += 1;
        }
    }
}

fn diameter_beside(phrases: &[Phrase], at: usize) -> Option<(usize, Length)> {
    let is_no_angle = |i: &usize| !matches!(phrases[*i], Phrase::Angle(_));
    let is_sized =
        |j: usize| matches!(phrases[j], Phrase::Diameter(..)) || j < at && matches!(phrases[j], Phrase::Thread(_));
    // The only diameter of a callout is its bore.
    let has_other = |i: &usize| (0..phrases.len()).any(|j| j != *i && is_sized(j));
    let before = (0..at).rev().find(is_no_angle).filter(has_other);
    let after = (at + 1..phrases.len()).find(is_no_angle);
    let sizes = before.into_iter().chain(after).filter_map(|i| match phrases[i] {
        Phrase::Diameter(size, None) | Phrase::Bare(size) => Some((i, size)),
        // The 3 of `Ø4.5 CSK x3` is a count.
        Phrase::Times(size, _) if !phrases.iter().any(|other| is_wider(other, size)) => Some((i, size)),
        _ => None,
    });
    sizes.max_by(|a, b| a.1.mm.total_cmp(&b.1.mm))
}

fn is_wider(phrase: &Phrase, size: Length) -> bool {
    matches!(phrase, Phrase::Diameter(own, _) if own.mm >= size.mm)
}
