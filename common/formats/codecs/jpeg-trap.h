/* Error handling for libjpeg.  Its error callback must not return, so callers use setjmp().  */
#pragma once

#include "base/base.h"

#include <setjmp.h>
#include <stdio.h>

/* These need stdio.h, and come in this order.  */
#include <jpeglib.h>

#include <jerror.h>

typedef struct
{
  struct jpeg_error_mgr manager;
  jmp_buf escape;
  gboolean ended;
} Trap;

static inline void
on_error (j_common_ptr codec)
{
  longjmp (((Trap *) codec->err)->escape, 1);
}

/* To libjpeg, lost pixels are only a warning; it would fill them with grey.  */
static inline void
on_message (j_common_ptr codec, int level)
{
  const gint code = codec->err->msg_code;
  Trap *trap = (Trap *) codec->err;

  /* An early end of the file matters only if pixels are missing, which gives another warning.  */
  trap->ended |= code == JWRN_JPEG_EOF;
  if (level < 0
      && (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC))
    on_error (codec);
}

static inline struct jpeg_error_mgr *
set_trap (Trap *trap)
{
  jpeg_std_error (&trap->manager);
  trap->manager.error_exit = on_error;
  trap->manager.emit_message = on_message;
  return &trap->manager;
}
