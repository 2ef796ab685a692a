//! Checks a scene, one instance at a time.

use super::mesh::{check, check_counts, check_is_possible};
use super::report::{Fault, Report, require};
use crate::error::Result;
use crate::input::mesh::Mesh;
use crate::input::options::Options;
use crate::input::scene::Scene;
use crate::output::clipped::{ALL_ORIGINAL, Clipped};
use crate::output::clipped_scene::ClippedScene;
use crate::output::stats::Stats;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;

/// Checks each instance of a scene, as [`check`] checks a mesh. An instance that is listed as whole must have had
/// nothing to lose.
///
/// # Errors
///
/// Fails as [`check`] does.
pub fn check_scene(layout: &VertexLayout, scene: &Scene, volume: &Volume, result: &ClippedScene) -> Result<Report> {
    crate::input::scene::validate(layout, result.options)?;
    check_is_possible(result.options, result.stats, true)?;
    let options: Options = result.options.with_topology(result.options.topology.unrolled());
    let mut report = Report::default();
    let mut found = Stats::default();
    let mut listed_count: usize = 0;
    for (number, instance) in scene.visible() {
        let mesh: Mesh = scene.list_of(instance, layout, result.options.topology)?;
        let as_it_is: Clipped = passed_on(layout, options, &mesh)?;
        let nothing = Clipped::empty(layout, options);
        let kept: &Clipped = match result.cut.binary_search_by_key(&Some(number), Clipped::instance) {
            Ok(place) => &result.cut[place],
            Err(_) if result.whole.binary_search(&number).is_ok() => &as_it_is,
            Err(_) => &nothing,
        };
        let own: Report = check(layout, &mesh, &instance.volume(volume), kept)?;
        listed_count += usize::from(!kept.indices.is_empty() || !kept.outline.is_empty());
        found.input += own.checked;
        found.invalid += own.checked - as_it_is.sources.len() as u32;
        found.clipped += kept.sources.chunk_by(u32::eq).count() as u32;
        report.add_instance(number, own);
    }

    let miscounts = || "it lists an instance twice, or one that is hidden or not in the scene".to_owned();
    report.add_overall(require(listed_count == result.whole.len() + result.cut.len(), Fault::Misplaced, miscounts));
    found.needed = result.cut.iter().map(|kept| kept.sources.len() as u32).sum();
    report.add_overall(check_counts(result.stats, found));
    Ok(report)
}

/// The valid primitives of a list, as output.
fn passed_on(layout: &VertexLayout, options: Options, list: &Mesh) -> Result<Clipped> {
    let view = list.view(layout, options.topology)?;
    let mut out = Clipped { words: view.working_words(options).into_owned(), ..Clipped::empty(layout, options) };
    let mut source: u32 = 0;
    view.for_each_primitive(|corners| {
        if view.is_valid(corners) {
            out.indices.extend(corners);
            out.push_tag(source, ALL_ORIGINAL);
        }
        source += 1;
    });
    Ok(out)
}
