/* BSD's lists, under random changes. */
#include "cases.h"
#include <sys/queue.h>

struct item {
  int is_listed;
  SLIST_ENTRY(item) slist;
  LIST_ENTRY(item) list;
  STAILQ_ENTRY(item) stailq;
  TAILQ_ENTRY(item) tailq;
};

static struct item items[6];
static SLIST_HEAD(, item) slist = SLIST_HEAD_INITIALIZER(slist);
static LIST_HEAD(, item) list = LIST_HEAD_INITIALIZER(list);
static STAILQ_HEAD(, item) stailq = STAILQ_HEAD_INITIALIZER(stailq), other_stailq;
static TAILQ_HEAD(queue, item) tailq = TAILQ_HEAD_INITIALIZER(tailq), other_tailq;

static void change(struct item *item, struct item *other) {
  if (item->is_listed) {
    SLIST_REMOVE(&slist, item, item, slist);
    LIST_REMOVE(item, list);
    STAILQ_REMOVE(&stailq, item, item, stailq);
    TAILQ_REMOVE(&tailq, item, tailq);
  } else if (other->is_listed) {
    SLIST_INSERT_AFTER(other, item, slist);
    STAILQ_INSERT_AFTER(&stailq, other, item, stailq);
    if (below(2)) LIST_INSERT_AFTER(other, item, list);
    else LIST_INSERT_BEFORE(other, item, list);
    if (below(2)) TAILQ_INSERT_AFTER(&tailq, other, item, tailq);
    else TAILQ_INSERT_BEFORE(other, item, tailq);
  } else {
    SLIST_INSERT_HEAD(&slist, item, slist);
    LIST_INSERT_HEAD(&list, item, list);
    if (below(2)) STAILQ_INSERT_HEAD(&stailq, item, stailq);
    else STAILQ_INSERT_TAIL(&stailq, item, stailq);
    if (below(2)) TAILQ_INSERT_HEAD(&tailq, item, tailq);
    else TAILQ_INSERT_TAIL(&tailq, item, tailq);
  }
  item->is_listed = !item->is_listed;
}

int main(void) {
  struct item *item;
  STAILQ_INIT(&other_stailq);
  TAILQ_INIT(&other_tailq);
  REPEAT(300) {
    item = &PICK(items);
    change(item, &PICK(items));
    STAILQ_CONCAT(&other_stailq, &stailq);
    TAILQ_CONCAT(&other_tailq, &tailq, tailq);
    record("%d %d %d %d", SLIST_EMPTY(&slist), LIST_EMPTY(&list), STAILQ_EMPTY(&stailq), TAILQ_EMPTY(&tailq));
    STAILQ_CONCAT(&stailq, &other_stailq);
    TAILQ_CONCAT(&tailq, &other_tailq, tailq);
    SLIST_FOREACH(item, &slist, slist) record("slist %td", item - items);
    LIST_FOREACH(item, &list, list) record("list %td", item - items);
    STAILQ_FOREACH(item, &stailq, stailq) record("stailq %td", item - items);
    TAILQ_FOREACH(item, &tailq, tailq) record("tailq %td", item - items);
    TAILQ_FOREACH_REVERSE(item, &tailq, queue, tailq) record("back %td", item - items);
  }
  sum_up("lists");
}
