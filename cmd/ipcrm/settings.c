#include "ipcrm/settings.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/parse.h"
#include "common/compat.h"
#include "common/escape.h"
#include "common/message.h"
#include "common/options.h"

static const struct option_spec options[] = {
	{ .help = "Remove, whatever their state:" },
	{ 'm', "shmem-id", "SHMID", "a segment, by id", OPTION_CLASSIC },
	{ 'M', "shmem-key", "SHMKEY", "a segment, by key", OPTION_CLASSIC },
	{ 'q', "queue-id", "MSGID", "a queue, by id", OPTION_CLASSIC },
	{ 'Q', "queue-key", "MSGKEY", "a queue, by key", OPTION_CLASSIC },
	{ 's', "semaphore-id", "SEMID", "a semaphore set, by id", OPTION_CLASSIC },
	{ 'S', "semaphore-key", "SEMKEY", "a semaphore set, by key", OPTION_CLASSIC },
	{ 'a', "all", "TYPES", "all objects, or all of these types",
	  OPTION_CLASSIC | OPTION_OPTIONAL },
	{ .help = "Reporting:" },
	{ 'n', "dry-run", NULL, "say what would go, and remove nothing" },
	{ 'v', "verbose", NULL, "name each object as it goes", OPTION_CLASSIC },
};

static const struct command_spec command = {
	.synopsis = "  ipcrm [OPTION]...\n"
		    "  ipcrm shm|msg|sem ID...\n",
	.options = options,
	.option_count = IPCK_COUNT(options),
	.examples = "  ipcrm -s 3 4 5              remove three semaphore sets\n"
		    "  ipcrm -n -a sem             show what removing every set would take\n",
};

/* What a bare word continues: `-s 3 4 5`, `-a sem`. */
struct continuation {
	int target_letter;
	ipck_types *types;
	bool types_given;
};

static const char id_letters[] = { [IPCK_SHM] = 'm', [IPCK_SEM] = 's', [IPCK_MSG] = 'q', '\0' };

static noreturn void refuse_id(const struct target *target)
{
	uint32_t key;

	if (strcasestr(target->text, "0x") && ipck_parse_key(target->text, &key) == 0)
		die("that looks like a key, and keys go with -%c; nothing was removed",
		    toupper(id_letters[target->type]));
	die("an id is a decimal number from 0 to %d; nothing was removed", INT32_MAX);
}

static noreturn void refuse_key(const char *text, int error)
{
	uint64_t number;

	/* util-linux cuts such a number to 32 bits, and this is what it says if that names nothing.
	 */
	if (ipck_parse_unsigned(text, 0, UINT64_MAX, &number) == 0)
		complain("%s key (%s)", (uint32_t)number ? "invalid" : "illegal", escaped(text));
	else
		compat_parse_failure("argument", text, error);
	die("a key is a 32-bit number in hex, octal or decimal; nothing was removed");
}

static void add_target(struct settings *settings, int letter, const char *text)
{
	struct target *target = must(IPCK_APPEND(settings->targets, settings->target_count));

	target->type = (enum ipck_type)(strchr(id_letters, tolower(letter)) - id_letters);
	target->by_key = isupper(letter);
	target->verbose = settings->verbose;
	target->text = text;
	const int error = target->by_key ? ipck_parse_key(text, &target->key)
					 : ipck_parse_int32(text, &target->id);

	if (!error)
		return;
	if (target->by_key)
		refuse_key(text, error);
	if (settings->old_syntax)
		complain("invalid id: %s", escaped(text));
	else
		compat_parse_failure("argument", text, error);
	refuse_id(target);
}

static ipck_types parse_types(const char *list)
{
	char *const copy = must(strdup(list));
	char *rest = copy;
	ipck_types types = 0;

	for (const char *name; (name = strsep(&rest, ","));) {
		enum ipck_type type;

		if (!ipck_type_parse(name, &type)) {
			complain("unknown argument: %s", escaped(list));
			die("the types are shm, sem and msg; nothing was removed");
		}
		types |= IPCK_TYPE_BIT(type);
	}
	free(copy);
	return types;
}

static void take_types(ipck_types *types, const char *list, struct continuation *next)
{
	*types = list ? parse_types(list) : IPCK_SYSV_TYPES;
	*next = (struct continuation){ .types = types, .types_given = list };
}

static void take_operand(struct settings *settings, const char *word, struct continuation *next)
{
	if (next->types) {
		*next->types = parse_types(word) | (next->types_given ? *next->types : 0);
		next->types_given = true;
	} else if (next->target_letter && !isalpha((unsigned char)*word)) {
		add_target(settings, next->target_letter, word);
	} else {
		die_usage("unknown argument: %s", escaped(word));
	}
}

static void take_option(struct settings *settings, int code, const char *argument,
			struct continuation *next)
{
	switch (code) {
	case OPTION_OPERAND:
		take_operand(settings, argument, next);
		break;
	case 'a':
		take_types(&settings->all, argument, next);
		break;
	case 'n':
		settings->dry_run = true;
		break;
	case 'v':
		settings->verbose = true;
		break;
	default:
		add_target(settings, code, argument);
		*next = (struct continuation){ .target_letter = code };
	}
}

static bool is_dry_run(const char *word)
{
	return strcmp(word, "-n") == 0 || strcmp(word, "--dry-run") == 0;
}

/* `ipcrm sem ID...`, which takes no option but --dry-run. */
static bool parse_old_syntax(struct settings *settings, int argc, char **argv)
{
	enum ipck_type type;
	int first = 1;

	while (first < argc && is_dry_run(argv[first]))
		first++;
	if (first >= argc || !ipck_type_parse(argv[first], &type) || type > IPCK_MSG)
		return false;
	settings->old_syntax = true;
	for (int i = 1; i < argc; i++) {
		if (is_dry_run(argv[i]))
			settings->dry_run = true;
		else if (i != first)
			add_target(settings, id_letters[type], argv[i]);
	}
	if (!settings->target_count)
		die_usage("not enough arguments");
	return true;
}

void settings_parse(struct settings *settings, int argc, char **argv)
{
	struct option_parser parser;
	struct continuation next = { 0 };
	int code;

	*settings = (struct settings){ .caller = ipck_self_caller() };
	if (parse_old_syntax(settings, argc, argv))
		return;
	options_begin(&parser, &command, argc, argv);
	while ((code = options_next(&parser)) != OPTION_END)
		take_option(settings, code, parser.argument, &next);
}

void settings_free(struct settings *settings)
{
	free(settings->targets);
}
