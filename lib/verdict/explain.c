/* Verdicts in words. */
#include <inttypes.h>
#include <stdio.h>

#include "base/human.h"
#include "verdict/verdict.h"

#define SAY(...) snprintf(phrase.text, sizeof(phrase.text), __VA_ARGS__)

static const struct {
	const char *name;
	const char *predicate;
} roles[] = {
	[IPCK_ROLE_ATTACHED] = { "attached", "has it attached" },
	[IPCK_ROLE_WAITING] = { "waiting", "waits on it" },
	[IPCK_ROLE_RECEIVING] = { "receiving", "waits to receive" },
	[IPCK_ROLE_SENDING] = { "sending", "waits to send" },
	[IPCK_ROLE_MAPPED] = { "mapped", "has it mapped" },
	[IPCK_ROLE_OPEN] = { "open", "has it open" },
	[IPCK_ROLE_CREATOR] = { "creator", "made it, and runs" },
	[IPCK_ROLE_LAST_USER] = { "last-user", "used it last, and runs" },
	[IPCK_ROLE_SESSION] = { "session" },
};

/* The reasons that need no detail but a process, which then comes first. */
static const char *const sentences[] = {
	[IPCK_UNREADABLE] = "no permission to read it; ask as its owner or as root",
	[IPCK_PIDS_HIDDEN] = "its users may be outside this pid namespace; ask on the host",
	[IPCK_CALLS_HIDDEN] = "may be waiting on it, as its calls cannot be read",
	[IPCK_HELD_UNSEEN] = "a process that cannot be seen has it mapped or open",
	[IPCK_FILES_HIDDEN] = "may hold it, as its files cannot be read",
	[IPCK_NOT_HELD] = "nothing maps it or has it open, but it has a name",
	[IPCK_FUTURE] = "its times lie in the future: the clock has been set back",
	[IPCK_MAYBE_CREATOR] = "is old enough to have made it",
	[IPCK_MAYBE_HEIR] = "may have inherited the id from a parent that has gone",
	[IPCK_MAYBE_TOLD] = "may have been given the id when it was started",
	[IPCK_MAYBE_CLIENT] = "may have opened it by its key",
	[IPCK_NEVER_USED] = "it was never used, and no running process can have made it",
};

static const char *const blindnesses[] = {
	[IPCK_NO_PROC] = "/proc is not mounted, so its users cannot be seen",
	[IPCK_FOREIGN_PROC] = "/proc belongs to another pid namespace, so its users cannot be seen",
	[IPCK_HIDEPID] = "/proc hides other users' processes (hidepid); ask as root",
	[IPCK_UNREAD_PROCESS] = "some processes in /proc cannot be read; ask as root",
};

const char *ipck_state_name(enum ipck_state state)
{
	static const char *const names[] = { [IPCK_UNKNOWN] = "unknown",
					     [IPCK_LIVE] = "live",
					     [IPCK_ORPHAN] = "orphan",
					     [IPCK_STALE] = "stale" };

	return names[state];
}

const char *ipck_role_name(enum ipck_role role)
{
	return roles[role].name;
}

static struct ipck_phrase about(const struct ipck_process *process, const char *predicate)
{
	struct ipck_phrase phrase;

	SAY("pid %d (%s) %.200s", process->pid, process->command, predicate);
	return phrase;
}

struct ipck_phrase ipck_user_explain(const struct ipck_user *user)
{
	struct ipck_phrase phrase;

	if (user->role == IPCK_ROLE_SESSION)
		SAY("runs in the %s of pid %d, which used it",
		    user->process->sid == user->leader ? "session" : "process group", user->leader);
	else if (user->has_semaphore)
		SAY("waits on semaphore %" PRIu32, user->semaphore);
	else
		return about(user->process, roles[user->role].predicate);
	return about(user->process, phrase.text);
}

struct ipck_phrase ipck_verdict_explain(const struct ipck_judgement *judgement,
					const struct ipck_verdict *verdict)
{
	const int64_t number = verdict->number;
	const char *plural = ipck_plural((uint64_t)number);
	const char *keyed = verdict->state == IPCK_STALE && verdict->reason != IPCK_NOT_HELD
				    ? ", but it has a key"
				    : "";
	struct ipck_phrase phrase;

	switch (verdict->reason) {
	case IPCK_HAS_USER:
		return ipck_user_explain(&judgement->users[verdict->first_user]);
	case IPCK_ATTACHED_UNSEEN:
		SAY("it has %" PRId64 " attachment%s, from processes that cannot be seen", number,
		    plural);
		break;
	case IPCK_WAITED_UNSEEN:
		SAY("a process that cannot be seen waits on semaphore %" PRId64, number);
		break;
	case IPCK_RELATIVE_LIVE:
		SAY("it belongs with %s %d, which is in use", ipck_type_noun(verdict->other->type),
		    verdict->other->id);
		break;
	case IPCK_TWIN_LIVE:
		SAY("another process made %s %d at the same time, and that is in use",
		    ipck_type_noun(verdict->other->type), verdict->other->id);
		break;
	case IPCK_COUNTED:
		SAY("%s counts %" PRId64 " user%s in it", verdict->note, number, plural);
		break;
	case IPCK_VENDOR:
		SAY("%s", verdict->note);
		break;
	case IPCK_MESSAGES:
		SAY("it holds %" PRId64 " unread message%s", number, plural);
		break;
	case IPCK_BLIND:
		SAY("%s", blindnesses[number]);
		break;
	case IPCK_MAKER_GONE:
		SAY("its maker, pid %" PRId64 ", is gone and left no heir%s", number, keyed);
		break;
	case IPCK_USER_GONE:
		SAY("its last user, pid %" PRId64 ", is gone and so is its maker%s", number, keyed);
		break;
	default:
		SAY("%s%s%s", sentences[verdict->reason], keyed,
		    verdict->process && verdict->process->place == IPCK_MAYBE_HERE
			    ? "; root may see more"
			    : "");
		return verdict->process ? about(verdict->process, phrase.text) : phrase;
	}
	return phrase;
}
