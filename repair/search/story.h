/* Chooses among whole stories: each is told to its end on the plan, and the cheapest stays. */
#ifndef REPAIR_SEARCH_STORY_H
#define REPAIR_SEARCH_STORY_H

#include "repair/plan/plan.h"

/* What a story has added to a plan. */
struct story {
    struct layer *layers[MOST_LAYERS];
    size_t layer_count;
    cost price;
    struct states states;
    struct seams seams;
    const char *failure;
    bool is_too_large;
    bool is_checked;
    struct summary summary;
};

struct choice {
    dbmend_plan *plan;
    size_t depth; /* of the layers that all stories share */
    cost price;   /* of those */
    cost price_limit;
    size_t told;
    struct story best;
    cost runner_up; /* the price of the cheapest story with another result */
};

void choice_open(struct choice *choice, dbmend_plan *plan);

/* Takes the story that has just been told off the plan, which is then ready for another. Returns
 * whether it is the best so far. */
bool choice_enter(struct choice *choice);

/* Takes the only story off the plan until the choice is closed, and sets no limit to others. */
void choice_set_aside(struct choice *choice);

/* Takes a story that was only begun off the plan. */
void choice_withdraw(struct choice *choice);

/* Drops the stories that have been entered so far, for something that they cannot explain. */
void choice_forget(struct choice *choice);

/* Adds to the price of the stories that have been entered so far. */
void choice_surcharge(struct choice *choice, cost price);

/* Whether no story so far has come within the limit that an outer choice has set. */
static inline bool choice_has_lost(const struct choice *choice)
{
    return choice->best.price == IMPOSSIBLE || choice->best.price > choice->price_limit;
}

/* Puts the best story back. If another came close, it is a guess, and its records are doubtful. */
void choice_close(struct choice *choice);

#endif
