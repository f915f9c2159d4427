//! Picks the few lines that matter out of what ACL2s prints when it refuses a form.

use std::collections::BTreeSet;

use crate::report::{Counterexample, Diagnostic};
use crate::sexp::{self, Sexp};

const MOST_LINES: usize = 14;

const MAY_NOT_TERMINATE: &str = "it may not terminate";

/// Signs in the log, what they mean, and what to do. The first that occurs is the one that counts.
const CAUSES: &[(&[&str], &str, &str)] = &[
    (
        &["calcert does not allow"],
        "it uses something that calcert does not allow",
        "Remove that; the manual's page on verifying lists what is admitted.",
    ),
    (
        &["calcert refuses this"],
        "it meets a known bug of ACL2",
        "Write it in another way; the manual's page on errata says what is refused.",
    ),
    (
        &["there is no termination theorem"],
        "it cites a termination theorem that is not available",
        "State what you need of the measure as a theorem of its own.",
    ),
    (
        &["is in use as"],
        "its name is taken",
        "Choose another: ACL2s has many names, and none can be redefined.",
    ),
    (&["main lisp package"], "its name is one of Common Lisp's", "Choose another name."),
    (&["guard for the function call"], "a call breaks a contract", "Give it arguments of the right types."),
    (&["[translate]"], "it is not well formed", "Check its names, and the number of arguments of each call."),
    (&["check failed"], "it has another value", "Mend the definition, or the value that the test expects."),
    (
        &["body contract"],
        "a call in its body may break a contract",
        "Test for that case, or narrow the input types.",
    ),
    (
        &["function contract"],
        "its result may not have the declared type",
        "Mend the body, or widen the result type.",
    ),
    (
        &["termination"],
        MAY_NOT_TERMINATE,
        "Make each recursive call on something smaller, or give a `:measure`.",
    ),
    (
        &["contract checking", "contract completion"],
        "a call in it may break a contract",
        "Add the hypotheses that its calls need.",
    ),
    (&["here are counterexamples"], "it is false", "Work it through with these values."),
    (
        &["key checkpoint"],
        "the prover gets stuck",
        "Prove a lemma about that goal, give `:hints`, or calculate.",
    ),
];

pub struct Reason {
    cause: Option<(&'static str, &'static str)>,
    excerpt: Option<String>,
    pub counterexamples: Vec<Counterexample>,
}

impl Reason {
    pub fn read(log: &str) -> Self {
        let counterexamples = counterexamples(log);
        let paragraphs: Vec<_> = log.split("\n\n").map(|paragraph| paragraph.trim_matches('\n')).collect();
        let excerpt = error_message(&paragraphs)
            .or_else(|| checkpoint(&paragraphs))
            .filter(|_| counterexamples.is_empty());
        let is_progress = |line: &&str| line.contains("proven --") || line.starts_with("Form:");
        let words = log.lines().filter(|line| !is_progress(line)).flat_map(str::split_whitespace);
        let text = words.collect::<Vec<_>>().join(" ").to_lowercase();
        let cause = CAUSES.iter().find(|(signs, ..)| signs.iter().any(|sign| text.contains(sign)));
        let cause = cause.map(|&(_, cause, help)| (cause, help));
        Self { cause, excerpt, counterexamples }
    }

    /// `tested` is from a run with testing on. Its values say more than a goal that got stuck.
    pub fn with_values_of(self, tested: Self) -> Self {
        let is_stuck = |(cause, _): &(&str, &str)| CAUSES.last().is_some_and(|(_, stuck, _)| stuck == cause);
        Self { cause: self.cause.filter(|cause| !is_stuck(cause)).or(tested.cause), ..tested }
    }

    /// A `defdata` has no calls to mend, and takes no measure.
    pub fn about(self, form: &Sexp) -> Self {
        let is_endless = self.cause.is_some_and(|(cause, _)| cause == MAY_NOT_TERMINATE);
        if !is_endless || form.arguments_of("defdata").is_none() {
            return self;
        }
        let help = "Let the type recur only inside `cons`, `list` or `listof`. For constructors with names, use \
                    tagged lists, as in\n(defdata expr (oneof (list 'val int) (list 'add expr expr)))";
        Self { cause: Some(("it cannot show that the type's recursion ends", help)), excerpt: None, ..self }
    }

    pub fn onto(self, diagnostic: Diagnostic) -> Diagnostic {
        let (message, help) = match self.cause {
            Some((cause, help)) => (format!("{}: {cause}", diagnostic.message), help),
            None => (diagnostic.message.clone(), "Run again with --log to see all that ACL2s says."),
        };
        let notes = Vec::from_iter(self.excerpt);
        Diagnostic { message, notes, counterexamples: self.counterexamples, ..diagnostic }.help(help)
    }

    /// One of ACL2's messages on one line, without its pointers to ACL2's manual.
    pub fn tidy(message: &str) -> String {
        let line = message.split_whitespace().collect::<Vec<_>>().join(" ");
        let end =
            [" See :DOC", " To debug", " Note: this error"].iter().filter_map(|sign| line.find(sign)).min();
        line[..end.unwrap_or(line.len())].to_owned()
    }
}

/// The first error that says more than that something failed.
fn error_message(paragraphs: &[&str]) -> Option<String> {
    let errors = paragraphs.iter().filter_map(|paragraph| {
        let start = paragraph
            .find("ACL2 Error")
            .or_else(|| paragraph.find("ACL2 ERROR"))
            .or_else(|| paragraph.find("ACL2s Error"))?;
        let (_, message) =
            paragraph[start..].split_once(": ").or_else(|| paragraph[start..].split_once(":\n"))?;
        Some(Reason::tidy(message))
    });
    let vague = [
        "See :DOC failure",
        "Error in MAKE-EVENT",
        "Evaluation aborted",
        "The proof of the",
        "Submit the events",
    ];
    errors.into_iter().find(|error| !error.is_empty() && !vague.iter().any(|it| error.starts_with(it)))
}

/// The first goal that the prover could not simplify.
fn checkpoint(paragraphs: &[&str]) -> Option<String> {
    let goal = paragraphs.iter().skip_while(|paragraph| !paragraph.contains("Key checkpoint")).nth(1)?;
    let goal = sexp::read(goal.split_once('\n')?.1).ok()?.pretty(0);
    let lines: Vec<_> = goal.lines().take(MOST_LINES).collect();
    Some(format!("It cannot prove\n{}", lines.join("\n")))
}

/// ACL2s lists them as ` -- ((X 1) (Y NIL))` after a line that announces them.
fn counterexamples(log: &str) -> Vec<Counterexample> {
    let Some((_, listed)) = log.split_once("Here are counterexamples") else { return Vec::new() };
    let listed = listed.split("Cases in which").next().unwrap_or_default();
    let binding = |pair: &Sexp| match pair.items() {
        [variable, value] => Some((variable.to_string(), value.to_string())),
        _ => None,
    };
    let example = |text: &str| -> Option<Counterexample> {
        let bindings = sexp::Reader::new(text).read().ok()?;
        bindings.value.items().iter().map(binding).collect()
    };
    let mut seen = BTreeSet::new();
    listed.split("\n -- ").skip(1).filter_map(example).filter(|it| seen.insert(it.clone())).take(3).collect()
}
