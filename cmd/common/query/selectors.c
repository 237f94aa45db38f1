#include "common/query/selectors.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "common/cli/arguments.h"
#include "common/output/escape.h"
#include "common/output/message.h"

static struct ipck_criterion *add(struct ipck_selection *selection, enum ipck_criterion_kind kind)
{
	struct ipck_criterion *criterion = must(IPCK_APPEND(selection->criteria, selection->count));

	criterion->kind = kind;
	return criterion;
}

static void add_key(struct ipck_selection *selection, const char *text)
{
	struct ipck_criterion *criterion = add(selection, IPCK_BY_KEY);
	const char *slash = strchr(text, '/');
	char *const key = must(strndup(text, strcspn(text, "/")));

	criterion->key = argument_key("--key", key);
	criterion->mask = slash ? argument_key("--key", slash + 1) : UINT32_MAX;
	free(key);
}

static void add_ftok(struct ipck_selection *selection, const char *text)
{
	struct ipck_criterion *criterion = add(selection, IPCK_BY_FTOK);

	criterion->key = argument_ftok(text);
	criterion->mask = UINT32_MAX;
}

static void add_namespace(struct selectors *selectors, const char *text)
{
	const char **slot = must(IPCK_APPEND(selectors->namespaces, selectors->namespace_count));

	*slot = text;
}

static void add_state(const char *name, void *selection)
{
	for (enum ipck_state state = 0; state < IPCK_STATE_COUNT; state++) {
		if (strcmp(name, ipck_state_name(state)) == 0) {
			add(selection, IPCK_BY_STATE)->state = state;
			return;
		}
	}
	die("--state: '%s' is not live, orphan, stale or unknown", escaped(name));
}

static void add_ruled_out(struct selectors *selectors, const char *text)
{
	struct ipck_ruled_out *suspect =
		must(IPCK_APPEND(selectors->ruled_out, selectors->ruled_out_count));
	/* A negative number is a wrong pid, and no name. */
	const char *digits = *text == '-' ? text + 1 : text;

	if (!*text)
		die("--rule-out needs a pid, a command or a unit");
	if (digits[strspn(digits, "0123456789")])
		suspect->name = text;
	else
		suspect->pid = argument_pid("--rule-out", text);
}

/* Adds the option to the text of a command that is to be advised. */
static void repeat_option(char **words, const struct option_parser *parser)
{
	char *const value = shell_word(parser->argument);

	append(words, " --%s %s", parser->current->name, value);
	free(value);
}

bool selectors_take(struct selectors *selectors, const struct option_parser *parser)
{
	struct ipck_selection *selection = &selectors->selection;
	const char *text = parser->argument;
	const int code = parser->current ? parser->current->code : 0;

	switch (code) {
	case OPT_OWNER:
		add(selection, IPCK_BY_OWNER)->uid = argument_user("--owner", text);
		break;
	case OPT_KEY:
		add_key(selection, text);
		break;
	case OPT_FTOK:
		add_ftok(selection, text);
		break;
	case OPT_NAME:
		add(selection, IPCK_BY_NAME)->glob = text;
		break;
	case OPT_NAMESPACE:
		add_namespace(selectors, text);
		return true;
	case OPT_USED_BY:
		add(selection, IPCK_BY_USER)->pid = argument_pid("--used-by", text);
		break;
	case OPT_OLDER_THAN:
		add(selection, IPCK_BY_AGE)->seconds = argument_duration("--older-than", text);
		break;
	case OPT_RULE_OUT:
		add_ruled_out(selectors, text);
		break;
	case OPT_STATE:
		argument_list(text, add_state, selection);
		return true;
	default:
		return false;
	}
	repeat_option(&selectors->words, parser);
	if (code != OPT_OWNER)
		repeat_option(&selectors->words_but_owner, parser);
	return true;
}

void selectors_free(struct selectors *selectors)
{
	free(selectors->selection.criteria);
	free(selectors->namespaces);
	free(selectors->ruled_out);
	free(selectors->words);
	free(selectors->words_but_owner);
}
