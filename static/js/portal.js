// Everything works without this file. It reports trouble, and keeps the keyboard's place.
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
