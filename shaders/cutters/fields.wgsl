// Reads a vertex apart from its position, as *fields*: runs of up to four words that are treated alike.

struct Field {
    offset: u32,
    word_count: u32,
    is_flat: bool,
    is_linear: bool,
    // The two fields of an origin are made from the corners, not blended from them.
    is_corners: bool,
    is_weights: bool,
    // 0 for plain floats: see `packing.wgsl`.
    packing: u32,
}

// How `src/gpu/fields.rs` packs a field into one word, above its offset.
const FIELD_COUNT_SHIFT = 12u;
const FIELD_FLAT = 1u << 16u;
const FIELD_LINEAR = 1u << 17u;
const FIELD_CORNERS = 1u << 18u;
const FIELD_WEIGHTS = 1u << 19u;
const FIELD_PACKING_SHIFT = 20u;

fn plain_field(word_count: u32, is_flat: bool, is_linear: bool) -> Field {
    return Field(0u, word_count, is_flat, is_linear, false, false, 0u);
}

fn load_field(index: u32) -> Field {
    let code = params.fields[index / 4u][index % 4u];
    return Field(
        code & bits_below(FIELD_COUNT_SHIFT),
        (code % FIELD_FLAT) >> FIELD_COUNT_SHIFT,
        (code & FIELD_FLAT) != 0u,
        LINEAR_FIELDS && (code & FIELD_LINEAR) != 0u,
        ORIGINS && (code & FIELD_CORNERS) != 0u,
        ORIGINS && (code & FIELD_WEIGHTS) != 0u,
        select(0u, code >> FIELD_PACKING_SHIFT, PACKED_FIELDS),
    );
}

// A short field repeats its last word.
fn load_words(vertex: u32, field: Field) -> vec4u {
    if REPLICATES_VERTICES {
        return load_replicated(vertex, field.offset);
    }
    if EXACT {
        var words = vec4u(0);
        for (var word = 0u; word < rolled(4u); word++) {
            words = vec4u(words.yzw, vertices[vertex_word(vertex) + field.offset + min(word, field.word_count - 1u)]);
        }
        return words;
    }
    let at = vec4u(vertex_word(vertex) + field.offset) + min(vec4u(0, 1, 2, 3), vec4u(field.word_count - 1u));
    return vec4u(vertices[at.x], vertices[at.y], vertices[at.z], vertices[at.w]);
}

// The bits of the floats that are blended for source corner k.
fn values_at(k: u32, words: vec4u, field: Field) -> vec4u {
    let weights = bitcast<vec4u>(vec4f(vec4u(0, 1, 2, 3) == vec4u(k)));
    return select(unpack(words, field.packing), weights, field.is_weights);
}

fn values_of(words: Triple, field: Field) -> Triple {
    return Triple(values_at(0u, words.a, field), values_at(1u, words.b, field), values_at(2u, words.c, field));
}

// A source vertex names itself in the first word of its origin.
fn origin_corners(words: Triple) -> vec4u {
    return vec4u(words.a.x, words.b.x, words.c.x, 0);
}
