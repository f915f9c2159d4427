//! Codes for forbidden forms and for certificates that do not hold.

codes! {
    FORBIDDEN_FORM = "forbidden-form",
    UNLISTED_TRUST = "unlisted-trust",
    BAD_CERTIFICATE = "bad-certificate",
    WRONG_ID = "wrong-id",
    SOURCE_MISMATCH = "source-mismatch",
    MANIFEST_MISMATCH = "manifest-mismatch",
    REPLAY_FAILED = "replay-failed",
    REPLAY_UNDECIDED = "replay-undecided",
    REFUTED = "refuted",
    FALSE_ASSUMPTION = "false-assumption",
    TERMINATION_UNCONFIRMED = "termination-unconfirmed",
    OTHER_VERSION = "other-version",
    EARLIER_FORMAT = "earlier-format",
    BAD_EXPECTATION = "bad-expectation",
    EXPECTATION_UNMET = "expectation-unmet",
    ASSUMPTION_NOT_GIVEN = "assumption-not-given",
}
