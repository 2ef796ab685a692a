// Reads vertices and primitives. Everything is loaded as bits, so what passes through is unchanged.

@group(0) @binding(6) var<storage, read> indices: array<u32>;
// A prepared mesh has one texel for each primitive: three indices and the source id.
@group(0) @binding(7) var primitive_texels: texture_2d<u32>;
// The positions of a prepared mesh.
@group(0) @binding(8) var position_texels: texture_2d<u32>;

struct Primitive {
    // A point or line repeats its last index. A polygon has its first place in the indices, and its size.
    corners: vec3u,
    source: u32,
}

fn vertex_word(vertex: u32) -> u32 {
    return params.first_vertex_word + vertex * params.stride;
}

fn load_position(vertex: u32) -> vec4u {
    if PREPARED {
        return textureLoad(position_texels, texel_of(vertex), 0);
    }
    let words = load_vertex_words(vertex_word(vertex) + params.position_offset, select(3u, 4u, HAS_W));
    return vec4u(words.xyz, select(bitcast<u32>(1f), words.w, HAS_W));
}

// The largest index, which is the one that restarts a strip, a fan or a polygon. `is_short` is 1 for 16 bits.
fn restart_index(is_short: u32) -> u32 {
    return 0xffffffffu >> (16u * is_short);
}

fn stored_index(at: u32, is_short: u32) -> u32 {
    return (indices[at >> is_short] >> (16u * (at & is_short))) & restart_index(is_short);
}

fn load_index(place: u32) -> u32 {
    if INDEXED {
        return stored_index(params.first_index + place, params.short_indices);
    }
    return place;
}

// In a scene, the top byte of each index is that vertex's number within its cluster.
const LOCAL_SHIFT = 24u;

fn load_texel(slot: u32) -> vec4u {
    if SCENE {
        let texel = textureLoad(primitive_texels, texel_of(slot & ~MIRRORED_SLOT), 0);
        return select(texel, texel.xzyw, CORNERS == 3u && slot >= MIRRORED_SLOT);
    }
    return textureLoad(primitive_texels, texel_of(slot), 0);
}

fn load_primitive(slot: u32) -> Primitive {
    if PREPARED {
        let texel = load_texel(slot);
        return Primitive(select(texel.xyz, texel.xyz & vec3u(bits_below(LOCAL_SHIFT)), SCENE), texel.w);
    }
    if RUNS {
        return load_from_run(slot);
    }
    let places = slot * CORNERS + min(vec3u(0, 1, 2), vec3u(CORNERS - 1u));
    return Primitive(vec3u(load_index(places.x), load_index(places.y), load_index(places.z)), slot);
}
