//! What will and will not work on this kind of machine.

use std::env::consts;

pub struct Platform {
    system: &'static str,
    processor: &'static str,
}

impl Platform {
    pub const THIS: Self = Self { system: consts::OS, processor: consts::ARCH };

    pub fn runs_pinned_sbcl(&self) -> bool {
        (self.system, self.processor) == ("linux", "x86_64")
    }

    /// What to say before a build, unless this is the platform that calcert is tested on.
    pub fn notice(&self) -> Option<String> {
        let Self { system, processor } = self;
        let sandbox = if *system == "linux" {
            "The sandbox should work if the kernel has Landlock."
        } else {
            "There is no sandbox: `verify` refuses to run without --no-sandbox, and `check` warns."
        };
        (!self.runs_pinned_sbcl()).then(|| {
            format!(
                "calcert is tested only on Linux on x86-64, and this is {system} on {processor}.\n  \
                 SBCL cannot be downloaded for it: the build needs your own `sbcl` on the PATH.\n  \
                 The rest of the build is portable Lisp, but untried here. ACL2S_EXE avoids it.\n  \
                 {sandbox}\n  \
                 `show` and `extract` need no prover."
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_untested_platform_is_told_what_it_lacks() {
        let notice = |system, processor| Platform { system, processor }.notice();
        assert_eq!(notice("linux", "x86_64"), None);
        for (system, processor) in [("linux", "aarch64"), ("macos", "aarch64"), ("macos", "x86_64")] {
            let notice = notice(system, processor).unwrap();
            assert!(notice.contains("your own `sbcl`"), "{notice}");
            assert_eq!(notice.contains("no sandbox"), system == "macos", "{notice}");
        }
    }
}
