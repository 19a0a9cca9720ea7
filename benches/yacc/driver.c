/* Follows Bison's parser for a grammar: parses each line of standard input, whose words are the
   names of tokens, and prints the least seconds that all the lines took. */

#include <stdio.h>
#include <string.h>
#include <time.h>

enum { SLOTS = 8192, ROUNDS = 9 };

static struct { const char *name; size_t length; int token; } names[SLOTS];
static char text[1 << 26];
static const char *next;

static size_t slot(const char *word, size_t length) {
    size_t hash = 0;
    for (size_t i = 0; i < length; i++) hash = hash * 31 + (unsigned char)word[i];
    for (hash %= SLOTS; names[hash].name; hash = (hash + 1) % SLOTS)
        if (names[hash].length == length && !memcmp(names[hash].name, word, length)) break;
    return hash;
}

int yylex(void) {
    while (*next == ' ') next++;
    if (*next == '\n') return 0;
    const char *word = next;
    while (*next != ' ' && *next != '\n') next++;
    int token = names[slot(word, next - word)].token;
    return token ? token : *word;
}

void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }

int main(void) {
    for (int token = 258; token <= YYMAXUTOK; token++) {
        const char *name = yytname[YYTRANSLATE(token)];
        size_t length = strlen(name), at = slot(name, length);
        names[at].name = name, names[at].length = length, names[at].token = token;
    }
    const char *end = text + fread(text, 1, sizeof text - 1, stdin);
    double least = 1e9;
    for (int round = 0; round < ROUNDS; round++) {
        clock_t start = clock();
        for (next = text; next < end; next++)
            if (yyparse()) return 1;
        double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
        if (seconds < least) least = seconds;
    }
    printf("%f\n", least);
}
