//! A browser frees a dropped buffer only when it collects garbage, so the library destroys its own.

use crate::live_labels;
use crate::model::{Fate, Forgiving, Work, holds};
use wgpu_clip::*;

pub async fn what_is_dropped_is_freed_once_no_encoder_needs_it(gpu: &Forgiving) {
    let clipper = Clipper::new(&gpu.device, &VertexLayout::xyz(12, 0)).unwrap();
    let mut kept = clipper.append_buffer(4000).unwrap();
    let mut counts = Vec::new();
    for triangle_count in [10, 40, 160, 640] {
        let work = Work::new(gpu, &clipper, triangle_count, true).await;
        for fate in [Fate::Dropped, Fate::Runs, Fate::Runs] {
            gpu.frame(fate, |encoder| work.record(encoder, &mut kept));
            gpu.frame(fate, |encoder| drop(kept.read(encoder)));
            gpu.settle().await;
        }
        let is_pooled = |label: &String| label.ends_with("::upload") || label.ends_with("::download");
        counts.push(live_labels().into_iter().filter(|label| !is_pooled(label)).count());
    }
    assert!(counts.iter().all(|&count| count == counts[0]), "{counts:?}");

    // All is dropped between recording and submitting, but for one buffer that the app has a handle to.
    let work = Work::new(gpu, &clipper, 1000, true).await;
    let twin = Work::new(gpu, &clipper, 1000, true).await;
    let indices = kept.index_buffer().clone();
    let pending = gpu.frame(Fate::Runs, move |encoder| {
        work.record(encoder, &mut kept);
        kept.read(encoder).unwrap()
    });
    assert!(holds(&pending.await.unwrap()[0], &[&twin]));
    drop((twin, clipper));
    gpu.settle().await;
    assert_eq!(live_labels(), ["wgpu_clip::indices"]);
    indices.destroy();
}
