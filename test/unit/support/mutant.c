/* For scripts/mutate: changes the condition that IPCKIT_MUTANT names, such as "negated 17". */
#include <stdlib.h>
#include <string.h>

static const char *way = "";
static long chosen = -1;

__attribute__((constructor)) static void choose(void)
{
	const char *text = getenv("IPCKIT_MUTANT");

	if (text && strchr(text, ' ')) {
		way = text;
		chosen = strtol(strchr(text, ' '), NULL, 10);
	}
}

int mutant(int number, int value)
{
	if (number != chosen)
		return value;
	return way[0] == 'n' ? !value : way[0] == 't';
}
