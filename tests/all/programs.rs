//! The programs under `tests/programs` and `examples`, run by `bigstep test` on both engines.

use crate::support;

#[test]
fn every_program_passes_on_both_engines() {
    for folder in ["tests/programs", "examples"] {
        for engine in ["closures", "rules"] {
            let ran = support::run(&["test", folder, "--engine", engine, "--timeout", "60"], "");
            assert!(ran.status == 0 && ran.out.ends_with(" passed, 0 failed\n"), "{engine}:\n{}{}", ran.out, ran.err);
        }
    }
}
