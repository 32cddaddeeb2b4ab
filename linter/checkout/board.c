#include "checkout/board.h"

void board_set(Arena *arena, Board *board, const char *name, const char *value, Location where) {
    PUSH(arena, board->variables, {name, span_copy(arena, span_trim(span_of(value))), where});
}

const BuildVariable *board_find(const Board *board, const char *name) {
    const BuildVariable *last = NULL;
    EACH (variable, board->variables)
        if (equal(variable->name, name))
            last = variable;
    return last && *last->value ? last : NULL;
}

const char *board_value(const Board *board, const char *name) {
    const BuildVariable *variable = board_find(board, name);
    return variable ? variable->value : "";
}
