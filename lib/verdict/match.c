#include "verdict/match.h"

#include <string.h>

static ipck_program_set row_bit(size_t row)
{
	return (ipck_program_set)1 << row;
}

static bool name_matches(const char *name, const char *text)
{
	while (*name && *name == *text) {
		name++;
		text++;
	}
	return *name == '*' || *name == *text;
}

bool ipck_names_match(const char *const names[IPCK_PROGRAM_NAMES], const char *text)
{
	for (size_t i = 0; i < IPCK_PROGRAM_NAMES && names[i]; i++) {
		if (name_matches(names[i], text))
			return true;
	}
	return false;
}

/* In a container that was entered, its own name for a user replaces ours. */
static bool user_has_name(const struct ipck_judge *judge, uint32_t uid, const char *name)
{
	const struct ipck_evidence *evidence = judge->evidence;
	bool has_other_name = false;

	for (size_t i = 0; i < evidence->account_count; i++) {
		if (evidence->accounts[i].uid != uid)
			continue;
		if (strcmp(evidence->accounts[i].name, name) == 0)
			return true;
		has_other_name = true;
	}
	if (has_other_name && evidence->container)
		return false;
	return strcmp(judge->options->user_name(uid), name) == 0;
}

static bool key_matches(const struct ipck_pattern *pattern, uint32_t key)
{
	if (pattern->keys == IPCK_ONLY_PRIVATE)
		return key == IPCK_KEY_PRIVATE;
	if (pattern->keys == IPCK_ONLY_KEYED)
		return key != IPCK_KEY_PRIVATE;
	return (key & pattern->key_mask) == pattern->key;
}

static bool semaphores_match(const struct ipck_pattern *pattern, const struct ipck_entry *set)
{
	if (set->object.sem.nsems != pattern->nsems)
		return false;
	if (!pattern->last_value)
		return true;
	return set->semaphores && set->semaphores[pattern->nsems - 1].value == pattern->last_value;
}

bool ipck_pattern_matches(const struct ipck_judge *judge, const struct ipck_pattern *pattern,
			  const struct ipck_entry *entry)
{
	const struct ipck_object *object = &entry->object;

	if (!(pattern->types & IPCK_TYPE_BIT(object->type)) || !key_matches(pattern, object->key))
		return false;
	if (pattern->mode && (object->mode & IPCK_MODE_ACCESS) != pattern->mode)
		return false;
	if (pattern->nsems && !semaphores_match(pattern, entry))
		return false;
	if (pattern->name && !name_matches(pattern->name, object->posix.name))
		return false;
	if (!pattern->owner)
		return true;
	return user_has_name(judge, object->uid, pattern->owner) ||
	       user_has_name(judge, object->cuid, pattern->owner);
}

ipck_program_set ipck_programs_of(const struct ipck_judge *judge, const struct ipck_entry *entry)
{
	ipck_program_set programs = 0;

	for (size_t row = 0; row < ipck_program_count; row++) {
		if (ipck_pattern_matches(judge, &ipck_programs[row].objects, entry))
			programs |= row_bit(row);
	}
	return programs;
}

bool ipck_any_runs_scripts(ipck_program_set programs)
{
	for (size_t row = 0; programs >> row; row++) {
		if (programs & row_bit(row) && ipck_programs[row].runs_scripts)
			return true;
	}
	return false;
}

static void add_file(struct ipck_abilities *abilities, const struct ipck_code_file *file)
{
	const ipck_types imports = file->gets | file->operates;
	const ipck_types unseen = file->is_static ? IPCK_SYSV_TYPES : 0;
	ipck_types explained = 0; /* types of which it uses only a row's objects */

	for (size_t row = 0; row < ipck_program_count; row++) {
		const struct ipck_program *program = &ipck_programs[row];

		if (!ipck_names_match(program->files, file->name))
			continue;
		if (program->code != IPCK_CODE_LIMITED) {
			abilities->might |=
				program->code == IPCK_CODE_HAS_FFI ? IPCK_SYSV_TYPES : 0;
			abilities->is_shell |= program->code == IPCK_CODE_SHELL;
			return;
		}
		if ((imports | unseen) & program->objects.types)
			abilities->programs |= row_bit(row);
		explained |= program->objects.types;
	}
	abilities->calls |= file->gets & ~explained;
	abilities->might |= (file->operates | unseen) & ~explained;
}

struct ipck_abilities ipck_image_abilities(const struct ipck_image *image)
{
	struct ipck_abilities abilities = { .is_hidden = image->is_partial };

	for (size_t i = 0; i < image->file_count; i++)
		add_file(&abilities, image->files[i]);
	return abilities;
}

struct ipck_abilities ipck_command_abilities(const char *command)
{
	for (size_t row = 0; row < ipck_program_count; row++) {
		const struct ipck_program *program = &ipck_programs[row];

		if (!ipck_names_match(program->files, command))
			continue;
		if (program->code == IPCK_CODE_SHELL)
			return (struct ipck_abilities){ .is_shell = true };
		if (program->code == IPCK_CODE_INERT)
			return (struct ipck_abilities){ 0 };
	}
	return (struct ipck_abilities){ .is_hidden = true };
}

void ipck_abilities_add(struct ipck_abilities *to, const struct ipck_abilities *more)
{
	to->calls |= more->calls;
	to->might |= more->might;
	to->programs |= more->programs;
	to->is_hidden |= more->is_hidden;
	to->is_shell |= more->is_shell;
}

bool ipck_abilities_reach_kernel(const struct ipck_abilities *abilities)
{
	if (abilities->is_hidden)
		return true;
	return abilities->calls || abilities->might || abilities->programs;
}

bool ipck_image_may_know_ids(const struct ipck_image *image)
{
	const struct ipck_abilities abilities = ipck_image_abilities(image);

	return abilities.is_shell || ipck_abilities_reach_kernel(&abilities);
}

enum ipck_ability ipck_ability_for(const struct ipck_abilities *abilities, enum ipck_type type,
				   ipck_program_set programs)
{
	if (abilities->calls & IPCK_TYPE_BIT(type) || abilities->programs & programs)
		return IPCK_CALLS;
	if (abilities->is_hidden)
		return IPCK_CODE_HIDDEN;
	if (abilities->might & IPCK_TYPE_BIT(type))
		return IPCK_MIGHT;
	return abilities->is_shell ? IPCK_IS_SHELL : IPCK_CANNOT;
}
