// Everything works without this file. It reports trouble, and keeps answers and the keyboard's place.
(function () {
  function say(message) {
    var banner = document.getElementById("trouble");
    banner.textContent = message;
    banner.hidden = !message;
  }
  function on(name, act) { document.addEventListener(name, act); }
  var LOST = "The connection was lost. What you typed is still here: try again when you have a signal.";

  on("htmx:sendError", function () { say(LOST); });
  on("htmx:timeout", function () { say(LOST); });
  on("htmx:responseError", function (event) {
    var reply = event.detail.xhr;
    var ours = /^text\/plain/.test(reply.getResponseHeader("Content-Type"));
    say((ours ? reply.responseText : "The registry did not answer.") + " What you typed is still here.");
  });
  on("htmx:beforeOnLoad", function () { say(""); });
  // The reply to a form replaces it, and would wipe out whatever was changed in the meantime.
  on("htmx:beforeSend", function (event) {
    var sent = event.detail, form = event.target, cause = sent.requestConfig.triggeringEvent;
    if (!cause || cause.type !== "submit" || sent.requestConfig.verb !== "post") return;
    var place = document.activeElement, fields = form.querySelectorAll("input:enabled, select:enabled, textarea:enabled");
    function lock(locked) { fields.forEach(function (field) { field.disabled = locked; }); }
    lock(true);
    form.addEventListener("htmx:afterRequest", function unlock(end) {
      if (end.detail.xhr !== sent.xhr) return;
      form.removeEventListener("htmx:afterRequest", unlock);
      lock(false);
      if (form.isConnected && document.activeElement === document.body) place.focus();
    });
  });
  on("htmx:afterSettle", function (event) {
    if (event.target !== document.body) return;
    var start = document.querySelector(".error-summary[autofocus], [autofocus], h1");
    if (start.tagName === "H1") start.tabIndex = -1;
    start.focus();
  });
  on("submit", function (event) {
    if (navigator.onLine === false && !event.defaultPrevented) { event.preventDefault(); say(LOST); }
  });
  on("change", function (event) {
    var input = event.target, limit = input.dataset.limitMb;
    if (limit && input.files[0] && input.files[0].size > limit * 1e6) {
      say("That file is over the limit of " + limit + " MB an upload.");
      input.value = "";
    }
  });
  document.documentElement.classList.add("js");
})();
