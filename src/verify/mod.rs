//! The referee's side: replays a stranger's certificate, and reports what the replay proved.
//!
//! 1. [`outline`] puts every form of the book to the policy, and holds the book against the source.
//!    In format 2, [`calculation`] does so for each line of each proof.
//! 2. [`replay`] certifies those very forms in a fresh, sandboxed ACL2s. If one of its errata took
//!    effect, an ACL2s without them must certify the forms too.
//! 3. [`claims`] reads the theorems, definitions and assumptions out of the resulting world,
//!    and [`completion`] holds each contract completion against its statement.
//! 4. [`second_opinion`] tests each theorem with an evaluator of our own, which can only refuse.
//! 5. [`manifest`] and [`expect`] hold the author's and the referee's words against those claims.
//! 6. [`account`] says in the author's words what was proved, and what each theorem rests on.
//!
//! Nothing here uses the code that checks proofs or generates books.

mod account;
mod calculation;
mod claims;
mod completion;
mod expect;
mod manifest;
mod outline;
mod replay;
mod second_opinion;
mod sources;
#[cfg(test)]
mod tests;
mod written;

use std::io;
use std::path::Path;
use std::time::Duration;

pub use claims::Claims;
pub use expect::{Expectation, Outcome};

use crate::certificate::{Certificate, FORMAT, Malformed, OpenError, SourceFile};
use crate::load::Loaded;
use crate::prover::{Errata, Prover, SandboxMode};
use crate::report::codes::trust as code;
use crate::report::{Assumption, Audit, Diagnostic, ProofReport, ProofVerdict, Report, Verdict};
use crate::sexp::Sexp;
use crate::source::Source;
use account::Watch;
use outline::Outline;
use replay::Replay;

#[derive(Debug, Clone, Copy)]
pub struct Limits {
    pub sandbox: SandboxMode,
    /// For one replay.
    pub timeout: Duration,
}

impl Limits {
    pub const DEFAULT_SECONDS: u64 = 3600;

    pub fn patient(sandbox: SandboxMode) -> Self {
        Self { sandbox, timeout: Duration::from_secs(Self::DEFAULT_SECONDS) }
    }
}

/// What a referee asks beyond the certificate holding.
#[derive(Default)]
pub struct Demands {
    /// In lower-case hexadecimal.
    pub id: Option<String>,
    pub expectation: Option<Expectation>,
}

/// A certificate that has just been replayed.
pub struct Sealed {
    pub certificate: Certificate,
    pub report: Report,
    /// For [`Expectation::outcomes`].
    pub claims: Claims,
}

/// Why there are no claims. It is `undecided` if its code says so, and otherwise a rejection.
type Failure = Box<Diagnostic>;

/// Replays a newly generated book exactly as [`verify`] will, and wraps it up with its claims.
pub fn seal(
    prover: &Prover,
    book: &str,
    source: &Source,
    source_bytes: &[u8],
    sources: &[SourceFile],
    limits: Limits,
) -> Result<Sealed, Box<Report>> {
    seal_in_format(FORMAT, prover, book, source, source_bytes, sources, limits)
}

fn seal_in_format(
    format: u32,
    prover: &Prover,
    book: &str,
    source: &Source,
    source_bytes: &[u8],
    sources: &[SourceFile],
    limits: Limits,
) -> Result<Sealed, Box<Report>> {
    let mut report = blank_report(source.clone());
    let sealed = sources::with_loaded(&mut report, sources, |report, loaded| {
        let claims = replay_into(report, prover, book, loaded, format, limits)?;
        let certificate = Certificate::new(book, source_bytes, &manifest::of(&claims, format, &loaded.files));
        Ok((certificate.map_err(|fault| malformed(&fault))?, claims))
    });
    match sealed {
        Ok((certificate, claims)) => {
            report.id = Some(certificate.id());
            Ok(Sealed { certificate, report, claims })
        }
        Err(failure) => Err(failed(report, *failure).into()),
    }
}

/// The certificate in a file or a folder, or the report that rejects it as malformed.
pub fn open(path: &Path) -> io::Result<Result<Certificate, Box<Report>>> {
    match Certificate::read(path) {
        Ok(certificate) => Ok(Ok(certificate)),
        Err(OpenError::Malformed(fault)) => {
            let report = blank_report(Source::new(path.display().to_string(), ""));
            Ok(Err(failed(report, *malformed(&fault)).into()))
        }
        Err(OpenError::Io(error)) => Err(error),
    }
}

pub fn verify(
    prover: &Prover,
    name: &str,
    certificate: &Certificate,
    limits: Limits,
    demands: &Demands,
) -> Report {
    let mut report = blank_report(Source::new(name, ""));
    report.id = Some(certificate.id());
    match judge(&mut report, prover, certificate, limits, demands) {
        Ok(()) => report,
        Err(failure) => failed(report, *failure),
    }
}

fn judge(
    report: &mut Report,
    prover: &Prover,
    certificate: &Certificate,
    limits: Limits,
    demands: &Demands,
) -> Result<(), Failure> {
    if let Some(id) = demands.id.as_ref().filter(|&id| *id != certificate.id()) {
        let wrong = Diagnostic::error(code::WRONG_ID, None, "this is not the certificate that was asked for");
        return Err(wrong
            .note(format!("asked for: {id}"))
            .note(format!("this one:  {}", certificate.id()))
            .into());
    }
    report.source = Source::decode(format!("{}/source.proof", report.file), certificate.source())?;
    let format = certificate.manifest().format;
    sources::with_loaded(report, &certificate.manifest().sources, |report, loaded| {
        let claims = replay_into(report, prover, certificate.book(), loaded, format, limits)?;
        report.diagnostics.extend(manifest::differences(
            certificate.manifest(),
            &manifest::of(&claims, format, &loaded.files),
        ));
        report
            .diagnostics
            .extend(demands.expectation.iter().flat_map(|expected| expected.diagnostics(&claims)));
        if let Some((audit, expectation)) = report.audit.as_mut().zip(demands.expectation.as_ref()) {
            audit.account.expectations = expectation.summary(&claims);
        }
        Ok(())
    })?;
    if report.diagnostics.iter().any(Diagnostic::is_error) {
        report.verdict = Verdict::Rejected;
    }
    Ok(())
}

/// Replays `book` against the `loaded` source, and fills in the report from the claims.
fn replay_into(
    report: &mut Report,
    prover: &Prover,
    book: &str,
    loaded: &Loaded,
    format: u32,
    limits: Limits,
) -> Result<Claims, Failure> {
    let outline = Outline::new(book, loaded, format)?;
    let mut replay = Replay::start(prover, limits)?;
    let watch = Watch::start(&mut replay, &outline)?;
    replay.certify(&outline.forms)?;
    let (claims, opinion) =
        second_opinion::beside(&mut replay, &outline, |replay| Claims::read(replay, &outline.stated))?;
    if prover.errata != Errata::None && replay.used_errata()? {
        replay_unmodified(prover, &outline, &claims, limits)?;
    }
    completion::check(&mut replay, loaded, &outline.stated)?;
    calculation::confirm(&mut replay, &outline.questions)?;

    let account = watch.account(&mut replay, loaded)?;
    let unconfirmed = replay.unconfirmed_termination()?;
    report.diagnostics.extend(unconfirmed.iter().map(|name| unconfirmed_termination(name, &outline)));
    report.diagnostics.extend(opinion.warnings);

    let proofs = claims.proofs().map(|theorem| ProofReport {
        name: theorem.stated.name.clone(),
        span: theorem.stated.span,
        verdict: ProofVerdict::Proved,
        statement: (loaded.quantifiers.statement(theorem.stated.span))
            .map_or_else(|| theorem.formula.pretty(), |it| it.pretty(0)),
    });
    report.proofs = proofs.collect();
    let assumptions = claims.assumed().map(|formula| Assumption {
        name: formula.name.to_string(),
        span: outline.origin_of(&formula.name),
        statement: formula.pretty(),
    });
    report.assumptions = assumptions.collect();
    report.verdict = if claims.assumptions.is_empty() { Verdict::Proved } else { Verdict::Conditional };
    report.audit = Some(Audit {
        format,
        steps_certified: format != crate::certificate::FIRST_FORMAT,
        definitions: claims.definitions(claims.assumed(), claims::Formula::pretty),
        trust_tags: claims.trust_tags.clone(),
        acl2_version: claims.acl2_version.clone(),
        host_lisp: replay.session.host_lisp().to_owned(),
        sandboxed: replay.session.is_sandboxed(),
        system_books: outline.system_books(),
        sources: loaded.files.iter().map(|file| file.name.clone()).collect(),
        inlined_books: outline.inlined_books,
        unconfirmed_termination: unconfirmed.iter().map(Sexp::to_string).collect(),
        examples: opinion.examples,
        account,
    });
    Ok(claims)
}

/// So that only ACL2s itself accepts a book: a mistake in an erratum can then prove nothing.
fn replay_unmodified(
    prover: &Prover,
    outline: &Outline,
    claims: &Claims,
    limits: Limits,
) -> Result<(), Failure> {
    let without_errata =
        |failure: Failure| Box::new(failure.note("this is in an ACL2s without calcert's errata"));
    let mut replay = Replay::start(&prover.with(Errata::None), limits)?;
    replay.certify(&outline.forms).map_err(without_errata)?;
    if Claims::read(&mut replay, &outline.stated).map_err(without_errata)?.agree_with(claims) {
        return Ok(());
    }
    Err(without_errata(Diagnostic::error(code::REPLAY_FAILED, None, "the book means something else").into()))
}

fn unconfirmed_termination(function: &Sexp, outline: &Outline) -> Diagnostic {
    let message = format!("that `{function}` terminates rests on ACL2s's own analysis alone");
    Diagnostic::warning(code::TERMINATION_UNCONFIRMED, outline.origin_of(function), message)
        .help("To have ACL2 prove it, declare `(xargs :termination-method :measure :measure ...)`.")
}

fn blank_report(source: Source) -> Report {
    Report::new(source, Verdict::Rejected)
}

fn failed(mut report: Report, failure: Diagnostic) -> Report {
    report.verdict =
        if failure.code == code::REPLAY_UNDECIDED { Verdict::Undecided } else { Verdict::Rejected };
    report.diagnostics.push(failure);
    report
}

fn malformed(fault: &Malformed) -> Failure {
    let help = match fault {
        Malformed::OtherFormat(_) => "a later release of calcert may read it",
        _ => "get a fresh copy, or have its author certify the source again",
    };
    Diagnostic::error(code::BAD_CERTIFICATE, None, fault.to_string()).help(help).into()
}
