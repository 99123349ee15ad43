/* A message in each lane: its key, its place, and its mode, a block at a time. */
#include "modes/messages.h"

enum {
    BLOCK = IDEA_BLOCK_BYTES,
    /* A longer message whose blocks do not wait for each other fills the vectors by itself. */
    MOST_PARALLEL_BLOCKS = 48,
    SAMPLE_PERIOD = 16 /* in steps */
};

_Static_assert((size_t)KEYED_LANES <= KEYED_CHECK_BLOCKS, "the checker takes every lane");

/* ---- The modes. A block is a uint64_t whose top byte comes first. ---- */

/* `size` bytes from 1 to 8, followed by zeros. */
static uint64_t load_part(const uint8_t *bytes, size_t size)
{
    uint64_t block = 0;
    for (size_t i = 0; i < size; i++) {
        block |= (uint64_t)bytes[i] << (56 - 8 * i);
    }
    return block;
}

static void store_part(uint8_t *bytes, uint64_t block, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        bytes[i] = (uint8_t)(block >> (56 - 8 * i));
    }
}

/* The cipher's input at the place where a busy lane stands. */
static inline uint64_t input_of(const struct lane *lane, const struct message_call *call,
                                bool whole_blocks)
{
    if (!whole_blocks) {
        return lane->chain;
    }
    bool chains_first = call->direction == IDEA_DIRECTION_ENCRYPT;
    return load_be64(lane->in) ^ (chains_first ? lane->chain : 0); /* in ECB the chain stays 0 */
}

/*
 * In CTS, the last block but one has come. This writes the message's last bytes, and returns the
 * input of the step that gives the 8 before them. final.c explains both directions.
 */
static uint64_t steal(struct lane *lane, idea_direction direction, uint64_t result)
{
    size_t rest = lane->left - BLOCK;
    uint64_t last = load_part(lane->in + BLOCK, rest);

    lane->left = BLOCK;
    if (direction == IDEA_DIRECTION_ENCRYPT) {
        store_part(lane->out + BLOCK, result, rest);
        return result ^ last;
    }
    store_part(lane->out + BLOCK, result ^ last, rest);
    return last | (result & UINT64_MAX >> 8 >> 8 * (rest - 1));
}

/* ECB, CBC and CTS. */
static inline void take_block(struct lane *lane, const struct message_call *call, uint64_t result)
{
    if (call->mode == IDEA_MODE_ECB) {
        store_be64(lane->out, result);
    } else if (call->direction == IDEA_DIRECTION_ENCRYPT) {
        store_be64(lane->out, result);
        lane->chain = result;
    } else {
        uint64_t ciphertext = load_be64(lane->in);
        store_be64(lane->out, result ^ lane->chain);
        lane->chain = ciphertext;
    }
}

/* The other modes, on `size` bytes. */
static inline void take_keystream(struct lane *lane, const struct message_call *call,
                                  uint64_t keystream, size_t size)
{
    uint64_t given = size == BLOCK ? load_be64(lane->in) : load_part(lane->in, size);
    uint64_t ciphertext = call->direction == IDEA_DIRECTION_ENCRYPT ? given ^ keystream : given;
    bool feeds_ciphertext = call->mode == IDEA_MODE_CFB || call->mode == IDEA_MODE_CFB8;
    uint64_t feedback = feeds_ciphertext ? ciphertext : keystream;

    if (size == BLOCK) {
        store_be64(lane->out, given ^ keystream);
    } else {
        store_part(lane->out, given ^ keystream, size);
    }
    if (call->mode == IDEA_MODE_CTR) {
        lane->chain++;
    } else if (size == BLOCK) {
        lane->chain = feedback;
    } else {
        /* CFB8 and OFB8 shift in a byte. In other modes a short block is the last. */
        lane->chain = lane->chain << 8 | feedback >> 56;
    }
}

/* Uses the cipher's result in a busy lane. Returns the next input, if the lane stays busy. */
static inline uint64_t take_result(struct lane *lane, const struct message_call *call,
                                   const struct mode *mode, uint64_t result)
{
    size_t size = min_size(lane->left, mode->unit_bytes);
    if (mode->steals && lane->left > BLOCK && lane->left <= 2 * BLOCK) {
        return steal(lane, call->direction, result);
    }
    if (mode->whole_blocks) {
        take_block(lane, call, result);
    } else {
        take_keystream(lane, call, result, size);
    }
    lane->in += size;
    lane->out += size;
    lane->left -= size;
    return lane->left == 0 ? 0 : input_of(lane, call, mode->whole_blocks);
}

/* ---- Cycles ---- */

static bool is_parallel(const struct message_call *call)
{
    bool feeds_back_output = call->mode == IDEA_MODE_OFB || call->mode == IDEA_MODE_OFB8;
    return call->mode == IDEA_MODE_ECB || call->mode == IDEA_MODE_CTR ||
           (call->direction == IDEA_DIRECTION_DECRYPT && !feeds_back_output);
}

/* Counts what the message would cost in turn, where a stream gives batch jobs what it can. */
static void count_cycles(const struct message_call *call, const struct mode *mode,
                         const idea_message *message)
{
    idea_core *core = call->core;
    const struct trace_direction *traces = program_traces(core->program);
    const struct trace_direction *trace = &traces[call->cipher_direction];
    size_t length = message->length;
    size_t blocks = mode->unit_bytes == 1 ? length : (length + BLOCK - 1) / BLOCK;
    size_t together = 0;

    if (is_parallel(call)) {
        together = mode->unit_bytes == 1 ? length : length / BLOCK;
        if (mode->steals) {
            together = blocks - min_size(blocks, 2);
        }
    }
    core->counters.cycles += trace_cycles(trace, core->engine->batch_blocks, together) +
                             (blocks - together) * trace->block_cycles;
    if (message->key != NULL) {
        uint64_t key_cycles = traces[IDEA_DIRECTION_ENCRYPT].key_cycles;
        if (call->cipher_direction == IDEA_DIRECTION_DECRYPT) {
            key_cycles += trace->key_cycles;
        }
        core->counters.cycles += key_cycles;
        core->counters.key_cycles += key_cycles;
    }
}

/* ---- Filling the lanes ---- */

static void start_message(struct message_lanes *lanes, size_t index,
                          const struct message_call *call, const struct mode *mode, size_t number)
{
    const idea_message *message = &call->messages[number];
    const uint8_t *key = message->key != NULL ? message->key : call->own_key;
    struct lane *lane = &lanes->lanes[index];

    *lane = (struct lane){.in = message->in,
                          .out = message->out,
                          .left = message->length,
                          .chain = message->iv != NULL ? load_be64(message->iv) : 0,
                          .message = number};
    store_be64(lanes->inputs + index * BLOCK, input_of(lane, call, mode->whole_blocks));
    memcpy(lanes->check.halves[0] + index * BLOCK, key, BLOCK);
    memcpy(lanes->check.halves[1] + index * BLOCK, key + BLOCK, BLOCK);
    count_cycles(call, mode, message);
    lanes->busy++;
}

static void move_lane(struct message_lanes *lanes, size_t to, size_t from)
{
    uint8_t *const arrays[] = {lanes->inputs, lanes->check.halves[0], lanes->check.halves[1]};
    for (size_t i = 0; i < ARRAY_LENGTH(arrays); i++) {
        memcpy(arrays[i] + to * BLOCK, arrays[i] + from * BLOCK, BLOCK);
    }
    lanes->lanes[to] = lanes->lanes[from];
    lanes->lanes[from].left = 0;
}

/* Its cycles were counted when it started. */
static idea_status finish_in_turn(struct message_lanes *lanes, struct lane *lane,
                                  struct message_call *call)
{
    idea_counters *counters = &call->core->counters;
    idea_counters before = *counters;
    uint8_t iv[BLOCK];

    store_be64(iv, lane->chain);
    idea_status status =
        asip_run_in_turn(call, &(idea_message){call->messages[lane->message].key, iv, lane->in,
                                               lane->out, lane->left});
    counters->cycles = before.cycles;
    counters->key_cycles = before.key_cycles;
    if (status == IDEA_OK) {
        lane->left = 0;
        lanes->busy--;
    }
    return status;
}

static idea_status take_messages(struct message_lanes *lanes, struct message_call *call)
{
    const struct mode *mode = asip_mode(call->mode);
    size_t most_bytes = is_parallel(call) ? MOST_PARALLEL_BLOCKS * mode->unit_bytes : SIZE_MAX;
    size_t *begun = &call->core->messages.begun;

    for (size_t index = 0; *begun < call->count && lanes->busy < KEYED_LANES; ++*begun) {
        const idea_message *message = &call->messages[*begun];
        if (message->length > most_bytes) {
            idea_status status = asip_run_in_turn(call, message);
            if (status != IDEA_OK) {
                return status;
            }
        } else if (message->length == 0) {
            count_cycles(call, mode, message);
        } else {
            while (lanes->lanes[index].left != 0) {
                index++;
            }
            start_message(lanes, index, call, mode, *begun);
        }
    }
    return IDEA_OK;
}

idea_status asip_lanes_fill(struct message_lanes *lanes, struct message_call *call)
{
    /* The second opinion has one set of keys, which a message in turn would take for its own. */
    asip_second_opinion_forget(call->core->checker.other.opinion);
    idea_status status = take_messages(lanes, call);

    /* The end of a message stays in its lane, where it may be in the middle of stealing. */
    for (size_t i = 0; i < KEYED_LANES && lanes->busy <= MOST_IN_TURN && status == IDEA_OK; i++) {
        if (lanes->lanes[i].left > 2 * BLOCK) {
            status = finish_in_turn(lanes, &lanes->lanes[i], call);
        }
    }
    for (size_t gap = 0, last = lanes->busy; gap < lanes->busy; gap++) {
        if (lanes->lanes[gap].left == 0) {
            while (lanes->lanes[last].left == 0) {
                last++;
            }
            move_lane(lanes, gap, last);
        }
    }
    lanes->width = lanes->busy;
    lanes->check.has_new_keys = true;
    lanes->has_expected = false;
    return status;
}

/* ---- A step ---- */

static idea_status fail_in_lane(const struct message_lanes *lanes, const struct message_call *call,
                                size_t index)
{
    char where[32];
    JOIN(where, "message ", DECIMAL(lanes->lanes[index].message), ": ");
    return asip_core_fail(call->core, IDEA_ERR_MISMATCH, where);
}

static bool checks_this_step(const struct message_lanes *lanes, const idea_core *core)
{
    return core_checks(core) &&
           (core->check == IDEA_CHECK_ALL || lanes->steps % SAMPLE_PERIOD == 0);
}

idea_status asip_lanes_expect(struct message_lanes *lanes, struct message_call *call)
{
    struct checker *checker = &call->core->checker;
    if (!checks_this_step(lanes, call->core)) {
        return IDEA_OK;
    }
    checker->direction = call->cipher_direction;
    lanes->has_expected =
        asip_keyed_check_expect(checker, &lanes->check, lanes->inputs, lanes->width);
    return lanes->has_expected ? IDEA_OK : fail_in_lane(lanes, call, 0);
}

idea_status asip_lanes_deliver(struct message_lanes *lanes, struct message_call *call)
{
    /* Copies, which the compiler need not read again after every store to a message. */
    const struct message_call copy = {.mode = call->mode, .direction = call->direction};
    const struct mode mode = *asip_mode(call->mode);
    idea_core *core = call->core;
    size_t width = lanes->width;
    size_t busy = lanes->busy;

    if (checks_this_step(lanes, core)) {
        size_t right = !lanes->has_expected ? 0
                                            : asip_check_count_right(core->path, lanes->results,
                                                                     lanes->check.expected, width);
        if (right < width) {
            return fail_in_lane(lanes, call, right);
        }
        core->checker.compared += busy;
    }
    core->counters.blocks += busy;
    for (size_t i = 0; i < width; i++) {
        struct lane *lane = &lanes->lanes[i];
        if (lane->left != 0) {
            uint64_t result = load_be64(lanes->results + i * BLOCK);
            store_be64(lanes->inputs + i * BLOCK, take_result(lane, &copy, &mode, result));
            busy -= lane->left == 0;
        }
    }
    lanes->busy = busy;
    lanes->steps++;
    lanes->has_expected = false;
    return IDEA_OK;
}

idea_status asip_lanes_conclude(const struct message_lanes *lanes, struct message_call *call,
                                idea_status status)
{
    idea_core *core = call->core;
    for (size_t i = 0; i < KEYED_LANES; i++) {
        if (lanes->lanes[i].left != 0) {
            core->messages.broken[core->messages.broken_count++] = lanes->lanes[i].message;
        }
    }
    asip_second_opinion_forget(core->checker.other.opinion);
    return status;
}
