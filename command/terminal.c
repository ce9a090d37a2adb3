#include "command.h"

#define BAR_CELLS 24
#define LABEL_CHARACTERS 30
#define REDRAW_MICROSECONDS 100000

void
lat_terminal_begin (LatTerminal *terminal, const gchar *label)
{
  if (!terminal->is_terminal)
    {
      fprintf (stderr, "%s\n", label);
      return;
    }

  const glong length = g_utf8_strlen (label, -1);
  g_free (terminal->label);
  terminal->label = g_strdelimit (
      g_utf8_substring (label, MAX (length - LABEL_CHARACTERS, 0), length), "\r\n\033", ' ');
  terminal->started = terminal->started ? terminal->started : g_get_monotonic_time ();
  terminal->drawn = 0;
}

void
lat_terminal_draw (LatTerminal *terminal, gdouble fraction)
{
  const gint64 now = g_get_monotonic_time ();

  if (!terminal->label || now - terminal->drawn < REDRAW_MICROSECONDS)
    return;

  const gint n_full = (gint) (BAR_CELLS * CLAMP (fraction, 0, 1)),
             left = (gint) ((gdouble) (now - terminal->started) / G_USEC_PER_SEC * (1 - fraction)
                            / fmax (fraction, 1e-4));
  g_autofree gchar *full = g_strnfill (n_full, '#'),
                   *time = g_strdup_printf (_ ("%d:%02d left"), left / 60, left % 60);
  fprintf (stderr, "\r\033[K[%-*s] %s  %s", BAR_CELLS, full, time, terminal->label);
  terminal->drawn = now;
}

void
lat_terminal_erase (const LatTerminal *terminal)
{
  if (terminal->label)
    fputs ("\r\033[K", stderr);
}
