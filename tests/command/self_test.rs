//! The report that a user with a real GPU sends.

use crate::support::*;

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn the_self_test_passes_each_kind_of_work_and_names_the_adapter() {
    let report = Folder::new().run("self-test");
    assert_eq!(report.lines().filter(|line| line.ends_with("  passed")).count(), 12, "{report}");
    assert!(report.contains(&wgpu_clip::harness::Gpu::new().unwrap().name()), "{report}");
}
