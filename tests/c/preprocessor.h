#pragma once
static int from_header = __LINE__;
