/* What the plain versions share.  They sum in doubles, so a float's rounding is all that may
 * differ.  */
#pragma once

#include "support.h"

#define ROUNDING 1e-5

static const int sizes[][2] = { { 1, 1 }, { 1, 9 }, { 2, 3 }, { 16, 8 }, { 23, 17 } };

/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name to declare */
#define EACH_PLANE(plane)                                                                          \
  for (int k_ = 0; k_ < COUNT (sizes); k_++)                                                       \
    for (g_autoptr (LatPlane) plane = random_plane (sizes[k_][0], sizes[k_][1], k_); plane;        \
         lat_plane_replace (&(plane), NULL))
/* NOLINTEND(bugprone-macro-parentheses) */

#define EACH_PIXEL(plane)                                                                          \
  for (int y = 0; y < (plane)->height; y++)                                                        \
    for (int x = 0; x < (plane)->width; x++)

static inline int
reflected (int index, int size)
{
  while (index < 0 || index >= size)
    index = index < 0 ? -1 - index : 2 * size - 1 - index;
  return index;
}

static inline double
at (const LatPlane *plane, int x, int y)
{
  return plane->data[reflected (y, plane->height) * plane->width + reflected (x, plane->width)];
}

static inline double
bilinear (const LatPlane *plane, double x, double y)
{
  const int left = (int) floor (x), top = (int) floor (y);
  double sum = 0;

  for (int k = 0; k < 4; k++)
    sum += lat_plane_at (plane, left + k % 2, top + k / 2) * (k % 2 ? x - left : left + 1 - x)
           * (k / 2 ? y - top : top + 1 - y);
  return sum;
}
