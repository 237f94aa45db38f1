/* Direct use: the processes that hold an object, wait on it, or have their pid on it. */
#include <errno.h>
#include <stdlib.h>

#include "base/array.h"
#include "verdict/judge.h"

struct member {
	int32_t leader; /* a session or a process group */
	const struct ipck_process *process;
};

struct search {
	const struct ipck_judge *judge;
	struct member *members;
	size_t member_count;
	size_t *listed_for; /* for each process, 1 + the last entry that it was found to use */
	size_t index;
	int error;
};

static const struct {
	enum ipck_type type;
	enum ipck_ref_kind kind;
	enum ipck_role role;
} ref_roles[] = {
	{ IPCK_SHM, IPCK_REF_ATTACHMENT, IPCK_ROLE_ATTACHED },
	{ IPCK_SEM, IPCK_REF_SEMOP_WAIT, IPCK_ROLE_WAITING },
	{ IPCK_MSG, IPCK_REF_RECEIVE_WAIT, IPCK_ROLE_RECEIVING },
	{ IPCK_MSG, IPCK_REF_SEND_WAIT, IPCK_ROLE_SENDING },
	{ IPCK_PSHM, IPCK_REF_MAPPED_FILE, IPCK_ROLE_MAPPED },
	{ IPCK_PSHM, IPCK_REF_OPEN_FILE, IPCK_ROLE_OPEN },
	{ IPCK_PSEM, IPCK_REF_MAPPED_FILE, IPCK_ROLE_MAPPED },
	{ IPCK_PSEM, IPCK_REF_OPEN_FILE, IPCK_ROLE_OPEN },
	{ IPCK_PMSG, IPCK_REF_OPEN_FILE, IPCK_ROLE_OPEN },
};

static int by_leader(const void *left, const void *right)
{
	const struct member *a = left, *b = right;

	return a->leader != b->leader ? IPCK_COMPARE(a->leader, b->leader)
				      : IPCK_COMPARE(a->process, b->process);
}

static void list_members(struct search *search)
{
	for (size_t i = 0; i < search->judge->present_count; i++) {
		const struct ipck_process *process = search->judge->present[i];

		search->members[search->member_count++] = (struct member){ process->sid, process };
		search->members[search->member_count++] = (struct member){ process->pgid, process };
	}
	ipck_array_sort(search->members, search->member_count, sizeof(struct member), by_leader);
}

/* A process is listed once, in its strongest role; a queue's two directions both show. */
static void add_user(struct search *search, struct ipck_user user)
{
	struct ipck_judgement *judgement = search->judge->judgement;
	size_t *listed = &search->listed_for[user.process - search->judge->snapshot->processes];

	if (*listed == search->index + 1 &&
	    (user.role != IPCK_ROLE_SENDING ||
	     judgement->users[judgement->user_count - 1].role == IPCK_ROLE_SENDING))
		return;
	*listed = search->index + 1;
	if (!IPCK_APPEND(judgement->users, judgement->user_count)) {
		search->error = -ENOMEM;
		return;
	}
	judgement->users[judgement->user_count - 1] = user;
	judgement->verdicts[search->index].user_count++;
}

static bool is_waited_on(const struct ipck_entry *entry, uint32_t semaphore)
{
	return entry->semaphores && semaphore < entry->object.sem.nsems &&
	       (entry->semaphores[semaphore].ncount || entry->semaphores[semaphore].zcount);
}

/* Ids repeat in other IPC namespaces, and inode numbers on other devices. */
static bool refers_to(const struct ipck_judge *judge, const struct ipck_ref *ref,
		      const struct ipck_process *process, const struct ipck_object *object)
{
	const uint64_t ipc_namespace = judge->evidence->ipc_namespace;

	if (ipck_is_posix(object->type))
		return ref->scope == object->posix.device;
	if (ref->scope && ipc_namespace && ref->scope != ipc_namespace)
		return false;
	return ipck_is_present(judge, process);
}

static void add_holders(struct search *search, const struct ipck_entry *entry,
			enum ipck_ref_kind kind, enum ipck_role role)
{
	const struct ipck_snapshot *snapshot = search->judge->snapshot;
	size_t count;
	const struct ipck_ref *refs =
		ipck_refs_find(snapshot, kind,
			       ipck_is_posix(entry->object.type) ? entry->object.posix.inode
								 : (uint32_t)entry->object.id,
			       &count);

	for (size_t i = 0; i < count; i++) {
		const struct ipck_process *process = ipck_process_find(snapshot, refs[i].pid);
		const bool blocks = is_waited_on(entry, refs[i].semaphore);

		if (!process || !refers_to(search->judge, &refs[i], process, &entry->object))
			continue;
		/* Of a call's several operations, name the one that blocks. */
		if (blocks || i + 1 == count || refs[i + 1].pid != refs[i].pid ||
		    refs[i + 1].scope != refs[i].scope)
			add_user(search,
				 (struct ipck_user){ process, role, blocks && refs[i].has_semaphore,
						     refs[i].semaphore });
	}
}

/* Whatever its start time: a step of the clock makes a true user look too young. */
static void add_recorded(struct search *search, const struct ipck_object *object, int32_t pid,
			 enum ipck_role role)
{
	const struct ipck_snapshot *snapshot = search->judge->snapshot;
	const struct ipck_process *process = ipck_process_find(snapshot, pid);
	const struct member key = { .leader = pid };

	if (process && !process->zombie) {
		if (ipck_is_present(search->judge, process) &&
		    ipck_process_may_use(process, object))
			add_user(search, (struct ipck_user){ .process = process, .role = role });
		return;
	}
	for (size_t i = ipck_array_lower_bound(&key, search->members, search->member_count,
					       sizeof(key), by_leader);
	     i < search->member_count && search->members[i].leader == pid; i++) {
		if (!ipck_process_may_use(search->members[i].process, object))
			continue;
		add_user(search, (struct ipck_user){ .process = search->members[i].process,
						     .role = IPCK_ROLE_SESSION,
						     .leader = pid });
		return;
	}
}

static void find_users(struct search *search, const struct ipck_entry *entry)
{
	const struct ipck_object *object = &entry->object;
	int32_t previous = 0;

	for (size_t i = 0; i < IPCK_COUNT(ref_roles); i++) {
		if (ref_roles[i].type == object->type)
			add_holders(search, entry, ref_roles[i].kind, ref_roles[i].role);
	}
	for (size_t i = 0; i < ipck_entry_pid_count(entry); i++) {
		const int32_t pid = ipck_entry_pid(entry, i);
		const bool made_it = object->type == IPCK_SHM
					     ? i == 0
					     : object->type == IPCK_SEM && !object->sem.otime;

		if (pid && pid != previous)
			add_recorded(search, object, pid,
				     made_it ? IPCK_ROLE_CREATOR : IPCK_ROLE_LAST_USER);
		previous = pid;
	}
}

/* The kernel's own counts prove use even where the users cannot be seen. */
static void decide(const struct ipck_judge *judge, size_t index)
{
	const struct ipck_entry *entry = &judge->evidence->entries[index];
	const struct ipck_verdict *verdict = &judge->verdicts[index];

	if (verdict->user_count) {
		ipck_decide(judge, index, IPCK_LIVE, IPCK_HAS_USER);
		if (judge->judgement->users[verdict->first_user].role < IPCK_ROLE_CREATOR)
			return;
	}
	if (ipck_is_posix(entry->object.type) &&
	    (entry->lease == IPCK_LEASE_REFUSED || entry->object.mode & IPCK_MODE_DEST))
		ipck_decide(judge, index, IPCK_LIVE, IPCK_HELD_UNSEEN);
	if (entry->object.type == IPCK_SHM && entry->object.shm.nattch)
		ipck_decide(judge, index, IPCK_LIVE, IPCK_ATTACHED_UNSEEN)->number =
			(int64_t)entry->object.shm.nattch;
	for (uint32_t i = 0; entry->semaphores && i < entry->object.sem.nsems; i++) {
		if (is_waited_on(entry, i))
			ipck_decide(judge, index, IPCK_LIVE, IPCK_WAITED_UNSEEN)->number = i;
	}
}

int ipck_find_users(const struct ipck_judge *judge)
{
	const size_t processes = judge->snapshot->process_count;
	struct search search = { .judge = judge,
				 .members = calloc(judge->present_count * 2 + 1,
						   sizeof(*search.members)),
				 .listed_for = calloc(processes + 1, sizeof(*search.listed_for)) };

	if (search.members && search.listed_for)
		list_members(&search);
	else
		search.error = -ENOMEM;
	for (; !search.error && search.index < judge->evidence->count; search.index++) {
		judge->verdicts[search.index].first_user = judge->judgement->user_count;
		find_users(&search, &judge->evidence->entries[search.index]);
		decide(judge, search.index);
	}
	free(search.members);
	free(search.listed_for);
	return search.error;
}
