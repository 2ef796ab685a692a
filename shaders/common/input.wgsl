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

// The largest index, which is the one that restarts a strip, a fan or a polygon.
fn index_mask() -> u32 {
    return 0xffffffffu >> (16u * params.short_indices);
}

fn load_index(place: u32) -> u32 {
    if !INDEXED {
        return place;
    }
    let at = params.first_index + place;
    return (indices[at >> params.short_indices] >> (16u * (at & params.short_indices))) & index_mask();
}

// Loads a primitive of a strip, fan or polygon list. Such a primitive has the slot of its last index.
fn load_from_run(slot: u32) -> Primitive {
    let at = run_at(slot / ITEM_SLOTS);
    let earlier = bits_below(slot % ITEM_SLOTS);
    let restarts = work[at + RUN_RESTARTS] & earlier;
    let first_of_block = slot & ~(ITEM_SLOTS - 1u);
    let start = select(work[at + RUN_START], first_of_block + firstLeadingBit(restarts) + 1u, restarts != 0u);
    let source = work[at + RUN_SOURCES] + countOneBits(work[at + RUN_ENDS] & earlier);
    if POLYGONS {
        return Primitive(vec3u(start, slot + 1u - start, 0), source);
    }
    var places = vec3u(slot - 1u, slot, slot);
    if CORNERS == 3u {
        let odd = (slot - start) & 1u;
        places = select(
            vec3u(slot - 2u, slot - 1u + odd, slot - odd),
            vec3u(slot - 1u, slot, start),
            params.is_fan == 1u,
        );
    }
    return Primitive(vec3u(load_index(places.x), load_index(places.y), load_index(places.z)), source);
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
    var corners = vec3u(load_index(slot * CORNERS));
    if CORNERS > 1u {
        corners = vec3u(corners.x, vec2u(load_index(slot * CORNERS + 1u)));
    }
    if CORNERS > 2u {
        corners.z = load_index(slot * CORNERS + 2u);
    }
    return Primitive(corners, slot);
}
