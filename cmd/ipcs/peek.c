/* --peek: a queue's messages, left in it. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/human.h"
#include "common/output/json.h"
#include "common/output/message.h"
#include "ipc/contents.h"
#include "ipcs/views.h"

enum {
	PER_LINE = 16,
	/* The kernel walks the queue from its head for each copy, and locks it meanwhile. */
	MOST_ON_TERMINAL = 1000,
};

static void print_message(const struct ipck_message *message, size_t index, void *unused)
{
	(void)unused;
	out_format("Message %zu: type %" PRId64 ", %zu byte%s\n", index, message->type,
		   message->size, ipck_plural(message->size));
	for (size_t at = 0; at < message->size; at += PER_LINE) {
		out_format("  %06zx ", at);
		for (size_t i = at; i < at + PER_LINE; i++)
			out_right(i < message->size
					  ? digits_of((unsigned char)message->bytes[i], 16, 2).text
					  : "",
				  3);
		out_text("  |");
		for (size_t i = at; i < at + PER_LINE && i < message->size; i++)
			out_char((char)(message->bytes[i] >= ' ' && message->bytes[i] <= '~'
						? message->bytes[i]
						: '.'));
		out_text("|\n");
	}
}

static void put_message(const struct ipck_message *message, size_t index, void *unused)
{
	char *const hex = must(calloc(message->size + 1, 2));

	(void)index;
	(void)unused;
	for (size_t i = 0; i < message->size; i++)
		memcpy(hex + 2 * i, digits_of((unsigned char)message->bytes[i], 16, 2).text, 2);
	json_object(NULL);
	json_number("type", (uint64_t)message->type);
	json_number("size", message->size);
	json_text("hex", hex);
	json_bytes("text", message->bytes, message->size);
	json_close();
	free(hex);
}

int show_messages(const struct command_line *args, const struct ipck_row *row)
{
	const struct ipck_object *queue = &row->entry->object;
	const bool is_cut = queue->msg.qnum > MOST_ON_TERMINAL && out_is_terminal() && !args->full;

	if (args->json) {
		json_begin();
		json_array("objects");
		json_object(NULL);
		render_json_members(row);
		json_array("messages");
	}
	const int error = ipck_queue_peek(queue, is_cut ? MOST_ON_TERMINAL : queue->msg.qnum,
					  args->json ? put_message : print_message, NULL);

	if (args->json)
		json_end();
	else if (!error && !queue->msg.qnum)
		out_text("The queue is empty.\n");
	if (is_cut && !error)
		complain("stopped after %d of %" PRIu64 " messages; add --full to see all of them",
			 MOST_ON_TERMINAL, queue->msg.qnum);
	if (error)
		complain("cannot copy the messages of queue %d: %s", queue->id,
			 error == -ENOSYS ? "this kernel lacks MSG_COPY (CONFIG_CHECKPOINT_RESTORE)"
			 : error == -EINVAL
				 ? "it has gone, or a message is larger than kernel.msgmax is now"
				 : strerror(-error));
	return error ? EXIT_FAILURE : EXIT_SUCCESS;
}
