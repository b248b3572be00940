#ifndef _SYS_QUEUE_H
#define _SYS_QUEUE_H

/* BSD's linked lists. A `link` is the member by which an item is in one. The members of heads and
   links have their usual names, since programs use those too. */

#include <stddef.h>

#define __queue_walk(item, first, next) for ((item) = (first); (item); (item) = (next))
/* Puts an item where a pointer of the list leads. `next` is the item's own pointer. */
#define __queue_insert(pointer, item, next) ((next) = (pointer), (pointer) = (item))

/* Linked one way. */
#define SLIST_HEAD(name, type) struct name { struct type *slh_first; }
#define SLIST_ENTRY(type) struct { struct type *sle_next; }
#define SLIST_HEAD_INITIALIZER(head) {NULL}
#define SLIST_FIRST(head) ((head)->slh_first)
#define SLIST_NEXT(item, link) ((item)->link.sle_next)
#define SLIST_EMPTY(head) (!SLIST_FIRST(head))
#define SLIST_INIT(head) ((void)(SLIST_FIRST(head) = NULL))
#define SLIST_FOREACH(item, head, link) __queue_walk(item, SLIST_FIRST(head), SLIST_NEXT(item, link))
#define SLIST_INSERT_HEAD(head, item, link) ((void)__queue_insert(SLIST_FIRST(head), item, SLIST_NEXT(item, link)))
#define SLIST_INSERT_AFTER(old, item, link) ((void)__queue_insert(SLIST_NEXT(old, link), item, SLIST_NEXT(item, link)))
#define SLIST_REMOVE_HEAD(head, link) ((void)(SLIST_FIRST(head) = SLIST_NEXT(SLIST_FIRST(head), link)))
#define SLIST_REMOVE(head, item, type, link) do { \
    struct type **__place = &SLIST_FIRST(head); \
    while (*__place != (item)) __place = &SLIST_NEXT(*__place, link); \
    *__place = SLIST_NEXT(*__place, link); \
  } while (0)

/* Linked one way, with the address of the last pointer in the head. */
#define STAILQ_HEAD(name, type) struct name { struct type *stqh_first, **stqh_last; }
#define STAILQ_ENTRY(type) struct { struct type *stqe_next; }
#define STAILQ_HEAD_INITIALIZER(head) {NULL, &(head).stqh_first}
#define STAILQ_FIRST(head) ((head)->stqh_first)
#define STAILQ_NEXT(item, link) ((item)->link.stqe_next)
#define STAILQ_EMPTY(head) (!STAILQ_FIRST(head))
#define STAILQ_INIT(head) ((void)(*((head)->stqh_last = &STAILQ_FIRST(head)) = NULL))
#define STAILQ_FOREACH(item, head, link) __queue_walk(item, STAILQ_FIRST(head), STAILQ_NEXT(item, link))
#define __stailq_insert(head, pointer, item, link) do { \
    __auto_type __item = (item); \
    __queue_insert(pointer, __item, STAILQ_NEXT(__item, link)); \
    if (!STAILQ_NEXT(__item, link)) (head)->stqh_last = &STAILQ_NEXT(__item, link); \
  } while (0)
#define STAILQ_INSERT_HEAD(head, item, link) __stailq_insert(head, STAILQ_FIRST(head), item, link)
#define STAILQ_INSERT_TAIL(head, item, link) __stailq_insert(head, *(head)->stqh_last, item, link)
#define STAILQ_INSERT_AFTER(head, old, item, link) __stailq_insert(head, STAILQ_NEXT(old, link), item, link)
#define STAILQ_REMOVE(head, item, type, link) do { \
    __auto_type __place = &STAILQ_FIRST(head); \
    while (*__place != (item)) __place = &STAILQ_NEXT(*__place, link); \
    if (!(*__place = STAILQ_NEXT(*__place, link))) (head)->stqh_last = __place; \
  } while (0)
#define STAILQ_REMOVE_HEAD(head, link) STAILQ_REMOVE(head, STAILQ_FIRST(head), , link)
#define STAILQ_CONCAT(head, other) do { \
    if ((*(head)->stqh_last = STAILQ_FIRST(other))) (head)->stqh_last = (other)->stqh_last; \
    STAILQ_INIT(other); \
  } while (0)

/* Linked both ways: an item has the address of the pointer that leads to it. */
#define LIST_HEAD(name, type) struct name { struct type *lh_first; }
#define LIST_ENTRY(type) struct { struct type *le_next, **le_prev; }
#define LIST_HEAD_INITIALIZER(head) {NULL}
#define LIST_FIRST(head) ((head)->lh_first)
#define LIST_NEXT(item, link) ((item)->link.le_next)
#define LIST_EMPTY(head) (!LIST_FIRST(head))
#define LIST_INIT(head) ((void)(LIST_FIRST(head) = NULL))
#define LIST_FOREACH(item, head, link) __queue_walk(item, LIST_FIRST(head), LIST_NEXT(item, link))
#define __list_insert(place, item, link) do { \
    __auto_type __item = (item); \
    __item->link.le_prev = (place); \
    __queue_insert(*__item->link.le_prev, __item, LIST_NEXT(__item, link)); \
    if (LIST_NEXT(__item, link)) LIST_NEXT(__item, link)->link.le_prev = &LIST_NEXT(__item, link); \
  } while (0)
#define LIST_INSERT_HEAD(head, item, link) __list_insert(&LIST_FIRST(head), item, link)
#define LIST_INSERT_AFTER(old, item, link) __list_insert(&LIST_NEXT(old, link), item, link)
#define LIST_INSERT_BEFORE(old, item, link) __list_insert((old)->link.le_prev, item, link)
#define LIST_REMOVE(item, link) do { \
    __auto_type __old = (item)->link; \
    if ((*__old.le_prev = __old.le_next)) __old.le_next->link.le_prev = __old.le_prev; \
  } while (0)

/* Linked both ways, with the address of the last pointer in the head. */
#define TAILQ_HEAD(name, type) struct name { struct type *tqh_first, **tqh_last; }
#define TAILQ_ENTRY(type) struct { struct type *tqe_next, **tqe_prev; }
#define TAILQ_HEAD_INITIALIZER(head) {NULL, &(head).tqh_first}
#define TAILQ_FIRST(head) ((head)->tqh_first)
#define TAILQ_NEXT(item, link) ((item)->link.tqe_next)
#define TAILQ_EMPTY(head) (!TAILQ_FIRST(head))
#define TAILQ_INIT(head) ((void)(*((head)->tqh_last = &TAILQ_FIRST(head)) = NULL))
/* A link has the layout of a head. So the word after an item's pointer leads to the pointer to that
   item, and the word after the head's leads to a null pointer. */
#define __tailq_owner(pointer, name) (*((struct name *)(pointer))->tqh_last)
#define TAILQ_LAST(head, name) __tailq_owner((head)->tqh_last, name)
#define TAILQ_PREV(item, name, link) __tailq_owner((item)->link.tqe_prev, name)
#define TAILQ_FOREACH(item, head, link) __queue_walk(item, TAILQ_FIRST(head), TAILQ_NEXT(item, link))
#define TAILQ_FOREACH_REVERSE(item, head, name, link) \
  __queue_walk(item, TAILQ_LAST(head, name), TAILQ_PREV(item, name, link))
/* Where the way back from `next` is kept. After the last item, that is in the head. */
#define __tailq_back(head, next, link) (*((next) ? &(next)->link.tqe_prev : &(head)->tqh_last))
#define __tailq_insert(place, back, item, link) do { \
    __auto_type __item = (item); \
    __auto_type __back = &(back); \
    __item->link.tqe_prev = (place); \
    __queue_insert(*__item->link.tqe_prev, __item, TAILQ_NEXT(__item, link)); \
    *__back = &TAILQ_NEXT(__item, link); \
  } while (0)
#define TAILQ_INSERT_HEAD(head, item, link) \
  __tailq_insert(&TAILQ_FIRST(head), __tailq_back(head, TAILQ_FIRST(head), link), item, link)
#define TAILQ_INSERT_AFTER(head, old, item, link) \
  __tailq_insert(&TAILQ_NEXT(old, link), __tailq_back(head, TAILQ_NEXT(old, link), link), item, link)
#define TAILQ_INSERT_TAIL(head, item, link) __tailq_insert(*__back, (head)->tqh_last, item, link)
#define TAILQ_INSERT_BEFORE(old, item, link) __tailq_insert(*__back, (old)->link.tqe_prev, item, link)
#define TAILQ_REMOVE(head, item, link) do { \
    __auto_type __old = (item)->link; \
    *__old.tqe_prev = __old.tqe_next; \
    __tailq_back(head, __old.tqe_next, link) = __old.tqe_prev; \
  } while (0)
#define TAILQ_CONCAT(head, other, link) do { \
    if (TAILQ_EMPTY(other)) break; \
    *(TAILQ_FIRST(other)->link.tqe_prev = (head)->tqh_last) = TAILQ_FIRST(other); \
    (head)->tqh_last = (other)->tqh_last; \
    TAILQ_INIT(other); \
  } while (0)

#endif
