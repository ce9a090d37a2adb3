; What the Script-Fu tests share.

(gimp-plugin-enable-precision)

(define (claim name truth)
  (gimp-message (string-append "claim " (if truth "holds " "fails ") name)))

(define (open-image path) (car (gimp-file-load RUN-NONINTERACTIVE path path)))
(define (save-layer layer path) (gimp-file-save RUN-NONINTERACTIVE (image-of layer) layer path path))
(define (image-of item) (car (gimp-item-get-image item)))
(define (layers image) (vector->list (cadr (gimp-image-get-layers image))))
(define (top-layer image) (car (layers image)))
(define (count-layers image) (length (layers image)))
(define (count-images) (car (gimp-image-list)))
(define (width layer) (car (gimp-drawable-width layer)))

(define (open-as-layers paths)
  (let ((image (open-image (car paths))))
    (for-each (lambda (path)
                (gimp-image-insert-layer image (car (gimp-file-load-layer RUN-NONINTERACTIVE image path)) 0 0))
              (cdr paths))
    (if (= FALSE (car (gimp-image-undo-is-enabled image))) (gimp-image-undo-enable image))
    image))

(define (merge-files paths options)
  (cadr (plug-in-hdr-merge-files RUN-NONINTERACTIVE (length paths) paths options)))
(define (merge-layers image options)
  (car (plug-in-hdr-merge RUN-NONINTERACTIVE image (top-layer image) options)))
(define (tone-map layer operator options)
  (car (plug-in-hdr-tone-map RUN-NONINTERACTIVE (image-of layer) layer operator options)))
(define (remove-flare layer options)
  (car (plug-in-hdr-remove-flare RUN-NONINTERACTIVE (image-of layer) layer options)))
(define (desaturate layer options)
  (car (plug-in-hdr-desaturate-highlights RUN-NONINTERACTIVE (image-of layer) layer options)))

; A 32-bit float channel of one pixel, from its little-endian bytes.
(define (sample layer x y channel)
  (let* ((bytes (cadr (gimp-drawable-get-pixel layer x y)))
         (byte (lambda (n) (modulo (vector-ref bytes (+ (* 4 channel) n)) 256)))
         (exponent (+ (* 2 (modulo (byte 3) 128)) (quotient (byte 2) 128)))
         (fraction (+ (byte 0) (* 256 (byte 1)) (* 65536 (modulo (byte 2) 128)))))
    (if (= exponent 0) 0 (* (+ 1 (/ fraction 8388608.0)) (expt 2.0 (- exponent 127))))))

(define (near? a b share) (<= (abs (- a b)) (* share (max a b))))

; Whether two layers have the same colour, within a share, at a few well-lit places.
(define (same-picture? a b share)
  (let loop ((places '((40 100 0) (200 60 2) (150 140 1) (300 220 0) (115 205 0))))
    (or (null? places)
        (and (near? (apply sample a (car places)) (apply sample b (car places)) share)
             (loop (cdr places))))))

(define (contains? text part)
  (let loop ((start 0))
    (and (<= (+ start (string-length part)) (string-length text))
         (or (string=? part (substring text start (+ start (string-length part))))
             (loop (+ start 1))))))

(define (parasite-text layer name) (caddr (car (gimp-item-get-parasite layer name))))

; For the dialog tests: runs each question.scm that appears, which calls (answer ...).
(define (answer truth) (close-output-port (open-output-file (if truth "yes" "no"))))
(define (answer-questions)
  (when (file-exists? "question.scm")
    (let* ((port (open-input-file "question.scm")) (question (read port)))
      (close-input-port port)
      (file-delete "question.scm")
      (eval question)))
  (usleep 50000)
  (if (file-exists? "helpers.scm") (answer-questions)))
