// The most planes that a volume has on together: six sides and eight user planes.
const WGPU_CLIP_VOLUME_PLANES = 14u;
