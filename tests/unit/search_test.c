/* The scale on which stories are priced, and the graph that finds the cheapest. */
#include "repair/search/graph.h"
#include "repair/search/model.h"
#include "tests/support/test.h"

#define ACCIDENT BITS(20)

TEST(a_choice_costs_its_logarithm)
{
    /* 256 times the logarithm, rounded. */
    static const struct {
        uint64_t choices;
        cost exact;
    } cases[] = {{3, 406}, {5, 594}, {10, 850}, {255, 2047}, {1000, 2551}, {UINT64_MAX, 16384}};

    assert_int_equal(cost_of_choice(0), 0);
    for (int bits = 0; bits < 64; bits++)
        assert_int_equal(cost_of_choice(UINT64_C(1) << bits), BITS(bits));
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_in_range(cost_of_choice(cases[i].choices), cases[i].exact - 3, cases[i].exact + 3);
}

TEST(more_choices_are_never_cheaper)
{
    for (uint64_t choices = 0; choices < 5000; choices++)
        assert_true(cost_of_choice(choices) <= cost_of_choice(choices + 1));
}

TEST(an_accident_is_dearer_in_a_larger_file)
{
    assert_int_equal(cost_of_accident(1024), BITS(20));
    assert_int_equal(cost_of_accident(UINT64_C(1) << 30), BITS(40));
}

TEST(a_slip_of_whole_sectors_is_cheaper_than_its_neighbours)
{
    assert_int_equal(cost_of_slip(1), BITS(1));
    assert_int_equal(cost_of_slip(256), BITS(17));
    assert_int_equal(cost_of_slip(512), BITS(4));
    assert_int_equal(cost_of_slip(4096), BITS(10));
    assert_true(cost_of_slip(513) >= BITS(19));
}

static cost cost_of_finding(struct bytes found)
{
    return cost_of_changes(found, BYTES("abcdefghijkl"), ACCIDENT);
}

TEST(a_changed_bit_is_cheaper_than_a_changed_byte)
{
    assert_int_equal(cost_of_finding(BYTES("abcdefghijkl")), 0);
    assert_int_equal(cost_of_finding(BYTES("abCdefghijkl")), ACCIDENT + BITS(4));
    assert_int_equal(cost_of_finding(BYTES("ab*defghijk#")), 2 * (ACCIDENT + BITS(9)));
}

TEST(changes_that_lie_close_together_are_one_stretch_of_noise)
{
    assert_int_equal(cost_of_finding(BYTES("a#c#efghijkl")),
                     ACCIDENT + NOISE_LENGTH + 3 * NOISE_BYTE);
    assert_int_equal(cost_of_finding(BYTES("############")),
                     ACCIDENT + NOISE_LENGTH + 12 * NOISE_BYTE);
}

TEST(a_wipe_costs_the_same_at_any_length)
{
    cost wipe = ACCIDENT + 2 * NOISE_LENGTH;

    assert_int_equal(cost_of_finding(BYTES("a\0\0\0efghijkl")), wipe);
    assert_int_equal(cost_of_finding(zeros(12)), wipe);
    assert_int_equal(cost_of_finding(repeated(BYTES("\xff"), 12)), wipe);
    assert_int_equal(cost_of_finding(JOIN(zeros(6), repeated(BYTES("\xff"), 6))), 2 * wipe);
}

TEST(a_model_makes_usual_bytes_cheap_in_their_own_context)
{
    struct store store = {0};
    struct model model;

    assert_true(model_open(&model, &store, 2));
    for (int i = 0; i < 2000; i++)
        model_learn(&model, 0, 'a');
    assert_true(cost_of_chance(model_chance(&model, 0, 'a')) < BITS(1) / 16);
    assert_true(cost_of_chance(model_chance(&model, 0, 'b')) > BITS(16));
    assert_int_equal(cost_of_chance(model_chance(&model, 1, 'a')), NOISE_BYTE);
    model_close(&model);
}

TEST(a_byte_that_was_seen_once_does_not_vouch_for_itself)
{
    struct store store = {0};
    struct model model;

    assert_true(model_open(&model, &store, 1));
    for (int i = 0; i < 50; i++)
        model_learn(&model, 0, i ? 'a' : 'b');
    assert_int_equal(model_chance(&model, 0, 'b'), model_chance(&model, 0, 'c'));
    model_close(&model);
}

TEST(the_cheapest_path_wins_though_it_starts_dearer)
{
    struct graph graph = {.store = &(struct store){0}};

    assert_true(graph_start(&graph, 0, 0));

    size_t dear_start = graph_link(&graph, 0, 20, 0, 5);
    size_t cheap_start = graph_link(&graph, 0, 10, 0, 1);

    assert_int_equal(graph_nearest(&graph)->at, 10);

    size_t dear_end = graph_link(&graph, graph_take(&graph), 30, 0, 9);
    size_t cheap_end = graph_link(&graph, graph_take(&graph), 30, 0, 2);
    const struct node *end = &graph.nodes[graph_cheapest(&graph)];

    assert_int_equal(graph.open_count, 1);
    assert_int_equal(end->so_far, 7);
    assert_int_equal(end->best_edge, cheap_end);
    graph_weigh(&graph);
    assert_int_equal(graph_slack(&graph, dear_start), 0);
    assert_int_equal(graph_slack(&graph, cheap_end), 0);
    assert_int_equal(graph_slack(&graph, cheap_start), 3);
    assert_int_equal(graph_slack(&graph, dear_end), 3);
    graph_free(&graph);
}

TEST(stories_meet_only_in_the_same_place_and_state)
{
    struct graph graph = {.store = &(struct store){0}};

    assert_true(graph_start(&graph, 0, 0));
    assert_null(graph_nearest(&graph));
    assert_int_equal(graph_cheapest(&graph), NO_NODE);
    assert_int_equal(graph_link(&graph, 0, 10, 1, 4), 0);
    assert_int_equal(graph_link(&graph, 0, 10, 2, 3), 1);
    assert_int_equal(graph_link(&graph, 0, 10, 1, 2), 2);
    assert_int_equal(graph.open_count, 2);
    assert_int_equal(graph.nodes[graph_cheapest(&graph)].state, 1);
    graph_free(&graph);
}

TEST(a_story_that_leads_nowhere_is_no_rival)
{
    struct graph graph = {.store = &(struct store){0}};

    assert_true(graph_start(&graph, 0, 0));

    size_t dead_end = graph_extend(&graph, 0, 5, 0, 1);
    size_t way_on = graph_link(&graph, 0, 9, 0, 50);

    graph_weigh(&graph);
    assert_int_equal(graph_slack(&graph, way_on), 0);
    assert_true(graph_slack(&graph, dead_end) > IMPOSSIBLE / 2);
    graph_free(&graph);
}

TEST(a_full_graph_gives_up_its_dearest_story)
{
    struct graph graph = {.store = &(struct store){0}};

    assert_true(graph_start(&graph, 0, 0));
    for (uint64_t at = 1; at <= MOST_OPEN_NODES; at++)
        assert_int_not_equal(graph_link(&graph, 0, at, 0, at == 1 ? 900 : 100), NO_EDGE);
    assert_int_equal(graph_link(&graph, 0, 500, 0, 900), NO_EDGE);
    assert_int_equal(graph_nearest(&graph)->at, 1);
    assert_int_not_equal(graph_link(&graph, 0, 500, 0, 899), NO_EDGE);
    assert_int_equal(graph_nearest(&graph)->at, 2);
    assert_int_equal(graph.open_count, MOST_OPEN_NODES);
    graph_free(&graph);
}
