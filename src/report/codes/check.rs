//! Codes for mistakes in proofs and definitions.

codes! {
    // The file and its forms
    NO_PROOFS = "no-proofs",
    FORM_REFUSED = "form-refused",
    UNPROVED_CLAIM = "unproved-claim",
    TEST_FAILED = "test-failed",
    BAD_INCLUDE = "bad-include",
    BAD_IMPORT = "bad-import",
    RELIES_ON_FAILURE = "relies-on-failure",
    DUPLICATE_NAME = "duplicate-name",

    // Terms, labels and hints
    UNKNOWN_FUNCTION = "unknown-function",
    ILL_FORMED_TERM = "ill-formed-term",
    BAD_RELATION = "bad-relation",
    DUPLICATE_LABEL = "duplicate-label",
    LABEL_ORDER = "label-order",
    UNKNOWN_LABEL = "unknown-label",
    UNKNOWN_LEMMA = "unknown-lemma",
    NO_DEFINITION = "no-definition",
    BAD_SUBSTITUTION = "bad-substitution",
    POSTULATE_UNMET = "postulate-unmet",
    HINT_MISSING = "hint-missing",
    UNMATCHED_HINT = "unmatched-hint",
    UNUSED_HINT = "unused-hint",

    // The statement and the context
    EXPORTATION_DIFFERS = "exportation-differs",
    NOT_EXPORTED = "not-exported",
    NESTED_IMPLICATION = "nested-implication",
    COMPLETION_DIFFERS = "completion-differs",
    COMPLETION_TOO_STRONG = "completion-too-strong",
    STATEMENT_COMPLETED = "statement-completed",
    GUARD_VIOLATION = "guard-violation",
    CONTEXT_NOT_IN_STATEMENT = "context-not-in-statement",
    CONTEXT_INCOMPLETE = "context-incomplete",
    GOAL_DIFFERS = "goal-differs",
    GOAL_MISSING = "goal-missing",
    UNSATISFIED_HYPOTHESES = "unsatisfied-hypotheses",

    // Steps
    STEP_FALSE = "step-false",
    STEP_NOT_JUSTIFIED = "step-not-justified",
    GOAL_NOT_REACHED = "goal-not-reached",
    IDLE_CHAIN = "idle-chain",

    // Induction
    BAD_INDUCTION = "bad-induction",
    IH_NOT_SMALLER = "ih-not-smaller",
    CASE_MISSING = "case-missing",
    CASE_EXTRA = "case-extra",
    CASE_UNMATCHED = "case-unmatched",

    // Certifying
    STALE_CERTIFICATE = "stale-certificate",

    // No verdict
    LIMIT_REACHED = "limit-reached",
    PROVER_FAILED = "prover-failed",
    UNCONFINED = "unconfined",
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_code_is_in_the_manual_with_its_fixture() {
        let manual = include_str!("../../../docs/diagnostics.md");
        for code in ALL {
            assert!(manual.contains(&format!("### `{}`", code.0)), "the manual lacks {code:?}");
            // These are about a run, not about a file, and have tests of their own.
            if ![STALE_CERTIFICATE, UNCONFINED].contains(code) {
                let path = format!("{}/tests/fixtures/check/{}.proof", env!("CARGO_MANIFEST_DIR"), code.0);
                let fixture = std::fs::read_to_string(path).unwrap();
                assert!(manual.contains(&fixture), "the manual's example of {code:?} is not its fixture");
            }
        }
    }
}
