//! Matches the written cases with the obligations of an induction, one to one.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::equivalence::{Equivalence, compare, differences, is_evident};
use super::part::Part;
use super::scheme::Wanted;
use crate::elaborate::findings::{Finding, Findings, Question};
use crate::elaborate::formula::Formula;
use crate::elaborate::scope::Scope;
use crate::elaborate::vocabulary::{Vocabulary, style_of};
use crate::oracle::Trouble;
use crate::report::codes::check::{CASE_EXTRA, CASE_MISSING, CASE_UNMATCHED};
use crate::report::{Diagnostic, Fix};
use crate::source::Span;
use crate::syntax::Proof;
use crate::term::{self, Implication, Style, Substitution};

pub fn match_cases(
    scope: &Scope,
    vocabulary: &Vocabulary,
    part: &Part,
    statement: &Formula,
    wanted: &[Wanted],
    findings: &mut Findings,
) -> Result<(), Trouble> {
    let cases = &part.proof.cases;
    let claims: Vec<_> =
        cases.iter().map(|case| case.theorem().and_then(|term| vocabulary.formula(term))).collect();
    let mut matching = Matching {
        scope,
        style: &vocabulary.style,
        claims: &claims,
        wanted,
        partner: vec![None; wanted.len()],
    };
    // All vacuous cases are equivalent. So that a mistake which makes a case vacuous is not
    // blamed on another, those that state an obligation word for word go first.
    let is_verbatim = |claim: &Formula| {
        wanted.iter().any(|it| Implication::of(&claim.normal).is_rearrangement_of(&it.normal))
    };
    let mut stated: Vec<_> = (cases.iter().zip(&claims).enumerate())
        .filter_map(|(index, (case, claim))| Some((index, case.theorem()?.span, (*claim)?)))
        .collect();
    stated.sort_by_cached_key(|(.., claim)| !is_verbatim(claim));
    // The obligations that need a case are served first.
    let optional: BTreeSet<_> = (0..wanted.len()).filter(|&index| wanted[index].is_unreachable()).collect();
    let mut unmatched = Vec::new();
    for (index, span, claim) in stated {
        if !matching.place(index, &mut optional.clone())? && !matching.place(index, &mut BTreeSet::new())? {
            unmatched.push((span, claim));
        }
    }

    let is_open = |index: &usize| matching.partner[*index].is_none() && !optional.contains(index);
    let mut open: Vec<_> = (0..wanted.len()).filter(is_open).collect();
    if unmatched.is_empty() && open.is_empty() {
        return Ok(());
    }
    let style = style_for_cases(scope, &vocabulary.style, statement, wanted)?;
    for (span, claim) in unmatched {
        let nearest = matching.by_likeness(claim);
        findings.add(match nearest.iter().find(|index| open.contains(index)) {
            Some(&index) => {
                open.retain(|other| *other != index);
                case_unmatched(claim, &wanted[index], span, &style)
            }
            None => case_extra(
                wanted,
                nearest[0],
                matching.partner[nearest[0]].map(|it| &cases[it]),
                span,
                &style,
            ),
        });
    }
    // A case that could not be read may well be one of those that seem to be missing.
    if claims.iter().all(Option::is_some) {
        for (number, index) in (cases.len() + 1..).zip(open) {
            findings.add(case_missing(part.proof, &wanted[index], number, &style));
        }
    }
    Ok(())
}

/// Knows the statement as written, and each induction hypothesis as the same words would put it.
fn style_for_cases(
    scope: &Scope,
    style: &Style,
    statement: &Formula,
    wanted: &[Wanted],
) -> Result<Style, Trouble> {
    let hypothesis = |change: &Substitution| {
        let presented = change.iter().map(|(variable, term)| (variable.clone(), style.present(term)));
        term::substitute(&statement.written, &presented.collect())
    };
    let hypotheses = wanted.iter().flat_map(|it| &it.changes).map(hypothesis);
    style_of(scope, style, &Vec::from_iter(hypotheses.chain([statement.written.clone()])))
}

fn case_missing(proof: &Proof, wanted: &Wanted, number: usize, style: &Style) -> Finding {
    let tests = style.join("and", &style.present_all(&wanted.tests));
    let message = format!("the induction lacks its {} for `{tests}`", wanted.kind.to_lowercase());
    let span = proof.induction.as_ref().map_or(proof.qed, |term| term.span);
    let (heading, statement) = (format!("{} {number}", wanted.kind), wanted.stated.clone());
    Question::MissingCase { proof: proof.span, heading, statement, style: style.clone() }
        .about(Diagnostic::error(CASE_MISSING, span, message).help("Add it before the last QED."))
}

fn case_unmatched(claim: &Formula, wanted: &Wanted, span: Span, style: &Style) -> Diagnostic {
    let replacement = style.present_implication(&wanted.stated).pretty(0);
    let notes =
        differences(&wanted.normal.clone().exported(), &Implication::of(&claim.normal).exported(), style);
    let diagnostic = Diagnostic::error(CASE_UNMATCHED, span, "this case is no obligation of the induction")
        .help(format!("The nearest obligation that has no case is\n{replacement}"))
        .fix(Fix { title: "State the obligation".into(), span, replacement });
    Diagnostic { notes, ..diagnostic }
}

fn case_extra(
    wanted: &[Wanted],
    nearest: usize,
    taken_by: Option<&Proof>,
    span: Span,
    style: &Style,
) -> Diagnostic {
    let count = wanted.iter().filter(|it| !it.is_unreachable()).count();
    let message = format!("this case is one too many: the induction has {count} obligations");
    let diagnostic = Diagnostic::error(CASE_EXTRA, span, message)
        .note(format!(
            "The nearest obligation is\n{}",
            style.present_implication(&wanted[nearest].stated).pretty(0)
        ))
        .help("Remove the case, or induct on a function that makes this distinction.");
    taken_by
        .into_iter()
        .fold(diagnostic, |it, case| it.related(case.name.span, "this case proves that obligation"))
}

/// A bipartite matching that asks the prover only about the pairs that it has to try.
struct Matching<'a> {
    scope: &'a Scope<'a>,
    style: &'a Style,
    claims: &'a [Option<&'a Formula>],
    wanted: &'a [Wanted],
    /// For each obligation, the case that proves it.
    partner: Vec<Option<usize>>,
}

impl Matching<'_> {
    /// Finds the case an obligation, moving other cases along if they have another choice.
    fn place(&mut self, case: usize, visited: &mut BTreeSet<usize>) -> Result<bool, Trouble> {
        let Some(claim) = self.claims[case] else { return Ok(false) };
        for index in self.by_likeness(claim) {
            if visited.contains(&index) || !self.proves(claim, &self.wanted[index].normal)? {
                continue;
            }
            visited.insert(index);
            if self.partner[index].map_or(Ok(true), |other| self.place(other, visited))? {
                self.partner[index] = Some(case);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn proves(&self, claim: &Formula, wanted: &Implication) -> Result<bool, Trouble> {
        if is_evident(claim, wanted) {
            return Ok(true);
        }
        match compare(self.scope, claim, &self.style.present_implication(wanted))? {
            Equivalence::Proved(_) => Ok(true),
            Equivalence::Unproved => Ok(false),
            Equivalence::Exhausted => {
                Err(Trouble::NoAnswer("ACL2s ran out of steps while matching the cases".into()))
            }
        }
    }

    /// The obligations, those that share the most hypotheses with the claim first.
    fn by_likeness(&self, claim: &Formula) -> Vec<usize> {
        let hypotheses = |formula: Implication| BTreeSet::from_iter(formula.exported().hypotheses);
        let own = hypotheses(Implication::of(&claim.normal));
        let mut order: Vec<_> = (0..self.wanted.len()).collect();
        order.sort_by_cached_key(|&index| {
            let other = hypotheses(self.wanted[index].normal.clone());
            (Reverse(own.intersection(&other).count()), other.len())
        });
        order
    }
}
