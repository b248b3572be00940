//! The pointer code of random programs: `void *`, pointers to pointers, the heap, pointers copied
//! as bytes, tags and sentinels. No result depends on where an object lies, and no static is ever
//! left pointing into a frame.

use super::Generator;

/// `opaque`, `tagged` and `slots[3]` always lead to an `int`. The other slots may hold sentinels.
pub const PRELUDE: &str = r#"
typedef __SIZE_TYPE__ size;
void *malloc(size), *calloc(size, size), *realloc(void *, size), free(void *);
void *memcpy(void *, const void *, size);
#define DELETED ((int *)1)
#define TAG(pointer, tag) ((int *)((size)(pointer) | ((tag) & 3)))
#define UNTAG(pointer) ((int *)((size)(pointer) & ~(size)3))
struct node { struct node *next; short half; int whole; };
static struct node last = {0, 1, 2}, *list = &last;
static int *slots[4] = {0, DELETED, &aliased, words + 1}, *tagged = words + 3, *heap, *vector;
static short *halves;
static void *opaque = &aliased;

static void grow(void *handle, size bytes) {
  void *block;
  memcpy(&block, handle, sizeof block);
  block = realloc(block, bytes);
  memcpy(handle, &block, sizeof block);
}
static void advance(void *handle, int bytes) { *(char **)handle += bytes; }
static void push(int value) {
  struct node *node = malloc(sizeof *node);
  node->next = list, node->half = value, node->whole = (size)node & 15;
  list = node;
}
static void pop(struct node **link) {
  struct node *node = *link;
  if (node->next) *link = node->next, free(node);
}
static int fitting(void *start, int bytes) {
  int count = 0;
  for (struct record *at = start, *end = (void *)((char *)start + bytes); at + 1 <= end; at++) count++;
  return count;
}
static void set_up(void) {
  heap = calloc(8, sizeof *heap), vector = calloc(4, sizeof *vector), halves = (short *)heap + 1;
}
static void print_heap(void) {
  for (int i = 0; i < 8; i++) printf("%d %d\n", heap[i], vector[i & 3]);
  for (struct node *node = list; node; node = node->next) printf("%d %d\n", node->half, node->whole);
}
"#;

impl Generator {
    /// A pointer to an `int` that lives until the program ends.
    fn lasting_pointer(&mut self) -> String {
        match self.rng.u8(..6) {
            0 => format!("&words[{}]", self.index(8)),
            1 => format!("heap + ({})", self.index(8)),
            2 => format!("(int *)((char *)heap + 4 * ({}))", self.index(8)),
            3 => format!("&records[{}].whole", self.index(2)),
            _ => self
                .pick(&["&aliased", "alias", "(int *)opaque", "UNTAG(tagged)", "slots[3]"])
                .into(),
        }
    }

    pub(super) fn lvalue_behind_pointers(&mut self) -> String {
        match self.rng.u8(..10) {
            0 => format!("heap[{}]", self.index(8)),
            1 => format!("vector[{}]", self.index(4)),
            2 => format!("halves[{}]", self.index(8)),
            3 => format!("((short *)opaque)[{}]", self.index(2)),
            4 => format!("*(heap + 7 - ({}))", self.index(8)),
            // Most of these are misaligned.
            5 => {
                let ty = self.pick(&["int", "short", "unsigned short"]);
                let object = self.pick(&["heap", "words", "own"]);
                format!("*({ty} *)((char *){object} + ({}))", self.index(8))
            }
            _ => self
                .pick(&["**handle", "*(int *)opaque", "*UNTAG(tagged)", "*slots[3]", "list->half"])
                .into(),
        }
    }

    /// An `int` that says something of the pointers themselves.
    pub(super) fn fact_about_pointers(&mut self) -> String {
        let slot = format!("slots[{}]", self.index(4));
        match self.rng.u8(..7) {
            0 => format!("({slot} > DELETED ? *{slot} : (int)(size){slot})"),
            1 => "(int)((size)tagged & 3)".into(),
            2 => "(tagged > UNTAG(tagged))".into(),
            3 => format!("(opaque == (void *){slot})"),
            4 => format!("(int)(&heap[{}] - &heap[{}])", self.index(8), self.index(8)),
            5 => format!("(int)((char *)&own[{}] - (char *)own)", self.index(4)),
            _ => format!("fitting(heap, {})", self.index(16)),
        }
    }

    pub(super) fn pointer_statement(&mut self) -> String {
        let (pointer, scalar) = (self.lasting_pointer(), self.scalar());
        match self.rng.u8(..12) {
            0 => format!("opaque = {pointer};"),
            1 => format!("*handle = {pointer};"),
            2 => format!("*(void **)handle = {pointer};"),
            3 => format!("tagged = TAG({pointer}, {scalar});"),
            4 => format!("slots[{}] = {pointer};", self.index(4)),
            5 => format!("slots[{}] = {};", self.index(2), self.pick(&["0", "DELETED"])),
            6 => {
                let to = self.pick(&["&opaque", "handle", "slots + 2"]);
                let from = self.pick(&["&slots[3]", "&heap", "&alias"]);
                format!("if ((void *)({to}) != {from}) memcpy({to}, {from}, sizeof opaque);")
            }
            7 => format!("alias = words; advance(&alias, 4 * ({}));", self.index(8)),
            8 => format!("grow(&vector, 16 + ({scalar} & 255));"),
            9 => format!("push({scalar});"),
            10 => "pop(&list);".into(),
            _ => format!("near = &own[{}];", self.index(4)),
        }
    }
}
