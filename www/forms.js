// Makes the page's forms work in a frame whose sandbox lacks `allow-forms`, where the browser fires no `submit`.
// None of them sends anything, so all that is needed is the event, and closing the dialog.

/** Enter in a field also arrives here, as a click on its form's button. @param {MouseEvent} event */
function submit(event) {
  const button = event.target instanceof Element ? event.target.closest("button") : null;
  const form = button?.type === "submit" ? button.form : null;
  if (!form || event.defaultPrevented) return;
  event.preventDefault();
  if (!form.reportValidity()) return;
  const submitted = new SubmitEvent("submit", { bubbles: true, cancelable: true, submitter: button });
  if (form.dispatchEvent(submitted) && form.method === "dialog") form.closest("dialog")?.close(button?.value);
}

// In every window, since one that the frame has opened has the same sandbox and cannot tell.
window.addEventListener("click", submit);
