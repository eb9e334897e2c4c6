-- mlbib's Lua front end:  pandoc -L mlbib.lua …
-- It runs the program mlbib as a JSON filter, and does for it what only pandoc can: it passes on the resource path, the
-- data directory and the variables, fetches addresses, reads a book's other chapters, and puts warnings into
-- pandoc's log. `mlbib quarto` installs this same file as the filter of the extension for Quarto.

local INSTALLED_PROGRAM = "" -- `mlbib lua --install` writes the program's path here
local SCRIPT = PANDOC_SCRIPT_FILE
local MESSAGE = "mlbib:lua" -- the metadata field that both sides write to
local HOW_TO_INSTALL = "activate the environment that has it, or run 'pip install .' in a copy of mlbib's source"
local FILTER_FAILED = 83 -- pandoc's status for a filter's error

local function exists(path)
  local file = io.open(path, "rb")
  return file ~= nil and file:close()
end

-- The program that this file came with, even if its environment is not active; else the one on PATH.
local function program()
  local prefix = SCRIPT:match("^(.*[/\\])[Ll]ib[/\\].*site%-packages[/\\]")
  for _, path in ipairs({ INSTALLED_PROGRAM, prefix and prefix .. "bin/mlbib", prefix and prefix .. "Scripts\\mlbib.exe" }) do
    if exists(path) then
      return path
    end
  end
  return "mlbib"
end

local function strings(value)
  if type(value) ~= "table" then
    local is_document = type(value) == "userdata" and pandoc.layout
    return { is_document and pandoc.layout.render(value) or tostring(value) }
  end
  local found = pandoc.List()
  for _, item in pairs(value) do
    found:extend(strings(item))
  end
  return found
end

local function variables()
  local found = {}
  for name, value in pairs(PANDOC_WRITER_OPTIONS.variables or {}) do
    found[name] = pandoc.MetaList(strings(value))
  end
  return pandoc.MetaMap(found)
end

local function quarto_run()
  if quarto then
    local is_extension = exists(pandoc.path.join({ pandoc.path.directory(SCRIPT), "_extension.yml" }))
    return { project = quarto.project.directory, input = quarto.doc.input_file, extension = is_extension }
  end
end

-- A chapter that pandoc cannot read is for Quarto to report, in its turn.
local function read(markdown)
  local is_read, document = pcall(pandoc.read, markdown, "markdown")
  return pandoc.write(is_read and document or pandoc.Pandoc({}), "json")
end

local function warn(message)
  if quarto then
    quarto.log.warning(message)
  elseif pandoc.log then
    pandoc.log.warn(message)
  elseif PANDOC_STATE.verbosity ~= "ERROR" then
    io.stderr:write(message, "\n")
  end
end

local function stop(message)
  io.stderr:write(message, "\n")
  error({ stopped = true })
end

local function fetch(address, path)
  local fetched, failure, contents = pcall(pandoc.mediabag.fetch, address)
  if not fetched or not contents then
    return pandoc.MetaMap({ failure = tostring(failure):gsub("%s+", " "):sub(1, 300) })
  end
  local file = assert(io.open(path, "wb"))
  file:write(contents)
  file:close()
  return pandoc.MetaMap({ path = path, type = failure or "" })
end

-- The program answers with the finished document, or with what it needs fetched or read first.
local function run(document, folder)
  local fetched, chapters, count = {}, {}, 0
  while true do
    document.meta[MESSAGE] = {
      ["resource-path"] = pandoc.MetaList(PANDOC_STATE.resource_path),
      ["data-dir"] = PANDOC_STATE.user_data_dir or "",
      variables = variables(),
      folder = folder,
      fetched = pandoc.MetaMap(fetched),
      read = pandoc.MetaMap(chapters),
      quarto = quarto_run(),
    }
    local ran, result = pcall(pandoc.utils.run_json_filter, document, program(), { FORMAT })
    if not ran and tostring(result):lower():find("could not find executable", 1, true) then
      stop("mlbib.lua: error: the program mlbib is not on PATH; " .. HOW_TO_INSTALL)
    elseif not ran then
      stop("mlbib.lua: error: the program mlbib did not run: " .. tostring(result))
    end
    local answer = result.meta[MESSAGE]
    result.meta[MESSAGE] = nil
    for _, message in ipairs(answer.warnings) do
      warn(message)
    end
    if answer.error then
      stop(answer.error)
    elseif not answer.fetch then
      return result
    end
    for name, markdown in pairs(answer.read) do
      chapters[name] = read(markdown)
    end
    for _, address in ipairs(answer.fetch) do
      count = count + 1
      fetched[address] = fetch(address, pandoc.path.join({ folder, tostring(count) }))
    end
  end
end

function Pandoc(document)
  local finished, result
  pandoc.system.with_temporary_directory("mlbib", function(folder)
    finished, result = pcall(run, document, folder)
  end)
  if finished then
    return result
  elseif type(result) == "table" and result.stopped then
    os.exit(FILTER_FAILED)
  end
  error(result)
end
