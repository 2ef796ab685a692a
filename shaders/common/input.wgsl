// Reads vertices and primitives. Everything is loaded as bits, so what passes through is unchanged.

@group(0) @binding(5) var<storage, read> vertices: array<u32>;
@group(0) @binding(6) var<storage, read> indices: array<u32>;
// A prepared mesh has one texel for each primitive: three indices and the source id.
// A replica (see `src/gpu/replica.rs`) has the chunk's indices, four to a texel.
@group(0) @binding(7) var primitive_texels: texture_2d<u32>;
// The positions of a prepared mesh, or a replica of the chunk's whole vertices.
@group(0) @binding(8) var position_texels: texture_2d<u32>;

const RESTART = 0xffffffffu;
const SHORT_RESTART = 0xffffu;
// The triangles in one line of a replica of indices.
const LINE_SHIFT = 10u;
const LINE_SLOTS = 1u << LINE_SHIFT;

struct Primitive {
    // A point or line repeats its last index. A polygon has its first place in the indices, and its size.
    corners: vec3u,
    source: u32,
}

fn vertex_word(vertex: u32) -> u32 {
    return params.first_vertex_word + vertex * params.stride;
}

// Four words of a vertex, at any alignment.
fn load_replicated(vertex: u32, offset: u32) -> vec4u {
    let at = (vertex - params.first_slot * CORNERS) * params.stride + offset;
    let a = textureLoad(position_texels, texel_of(at / 4u), 0);
    let b = textureLoad(position_texels, texel_of(at / 4u + 1u), 0);
    let low = select(a, vec4u(a.zw, b.xy), (at & 2u) != 0u);
    return select(low, vec4u(low.yzw, select(b.x, b.z, (at & 2u) != 0u)), (at & 1u) != 0u);
}

fn load_position(vertex: u32) -> vec4u {
    if PREPARED {
        return textureLoad(position_texels, texel_of(vertex), 0);
    }
    if REPLICATES_VERTICES {
        let words = load_replicated(vertex, params.position_offset);
        return vec4u(words.xyz, select(bitcast<u32>(1f), words.w, HAS_W));
    }
    let at = vertex_word(vertex) + params.position_offset;
    var bits = vec4u(vertices[at], vertices[at + 1u], vertices[at + 2u], bitcast<u32>(1f));
    if HAS_W {
        bits.w = vertices[at + 3u];
    }
    return bits;
}

fn load_index(place: u32) -> u32 {
    if !INDEXED {
        return place;
    }
    let at = params.first_index + place;
    let word = indices[at >> params.short_indices];
    let short = select(word & 0xffffu, word >> 16u, (at & 1u) == 1u);
    return select(word, select(short, RESTART, RUNS && short == SHORT_RESTART), params.short_indices == 1u);
}

// In a run, a primitive has the slot of its last index.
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

// Four triangles from the replica, starting at a multiple of four.
fn load_four(slot: u32) -> array<Primitive, 4> {
    let place = slot - params.first_slot;
    let at = vec2u((place & (LINE_SLOTS - 1u)) / 4u * 3u, place >> LINE_SHIFT);
    let a = textureLoad(primitive_texels, at, 0);
    let b = textureLoad(primitive_texels, at + vec2u(1, 0), 0);
    let c = textureLoad(primitive_texels, at + vec2u(2, 0), 0);
    return array(
        Primitive(a.xyz, slot),
        Primitive(vec3u(a.w, b.xy), slot + 1u),
        Primitive(vec3u(b.zw, c.x), slot + 2u),
        Primitive(c.yzw, slot + 3u),
    );
}
